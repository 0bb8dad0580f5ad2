// The rules of the road as a page names and draws them. The lists follow the library's enums.

const rules = (() => {
    const types = ["unknown", "vehicle", "parked", "cyclist", "pedestrian"];
    const typeNouns = ["obstacle", "vehicle", "parked vehicle", "cyclist", "pedestrian"];
    const priority = 1, vouched = 2;
    const lineKinds = [
        { style: "closed", name: "stop", noun: "stop line" },
        { style: "stop-sign", name: "stop sign", noun: "stop sign" },
        { style: "amber", name: "amber", noun: "amber light" },
        { style: "keep-clear", name: "keep clear", noun: "keep-clear stretch" },
    ];
    const blockage = { obstacle: 1, stopLine: 2, corner: 3, roadEnd: 4 };

    // A body this small is a few pixels wide, so it gets a symbol as well. Pixels from its centre.
    const symbols = { cyclist: "m0 -8l8 14h-16Z", pedestrian: "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0Z" };

    const typeOf = obstacle => types[obstacle.type ?? 0];
    const hasPriority = obstacle => (obstacle.marks & priority) !== 0;
    const blocks = (frame, kind, { id }) => cycles.blocked[frame.cycle] === kind && frame.blocker === id;
    const lineName = stop => `${lineKinds[stop.kind].name} ${stop.id}`;

    function obstacleStyle(frame, obstacle) {
        return [
            typeOf(obstacle),
            obstacle.id === frame.threat ? "threat" : frame.involved.includes(obstacle.id) && "involved",
            hasPriority(obstacle) && "priority",
            blocks(frame, blockage.obstacle, obstacle) && "blocker",
        ].filter(Boolean).join(" ");
    }

    function lineStyle(frame, stop) {
        return [
            "stop", lineKinds[stop.kind].style,
            stop.during[0] > 0 && "later",
            blocks(frame, blockage.stopLine, stop) && "blocker",
        ].filter(Boolean).join(" ");
    }

    /** What keeps the ego at rest, in words; empty if nothing does. */
    function blockerName(frame) {
        const among = list => list.find(({ id }) => id === frame.blocker);
        switch (cycles.blocked[frame.cycle]) {
            case blockage.obstacle:
                return `${typeNouns[among(frame.traffic)?.type ?? 0]} ${frame.blocker}`;
            case blockage.stopLine:
                return `${lineKinds[among(frame.stops)?.kind ?? 0].noun} ${frame.blocker}`;
            case blockage.corner:
                return "a corner or a narrow place";
            case blockage.roadEnd:
                return "the end of the path";
            default:
                return "";
        }
    }

    /** The key lists only what occurs in this drive. */
    function addKey() {
        const traffic = frames.flatMap(frame => frame.traffic), stops = frames.flatMap(frame => frame.stops);
        const box = "M3 1H21V9H3Z", line = "M0 5H24";
        const shapeOf = type => symbols[type] ? `M12 5${symbols[type]}` : box;
        const entries = [
            ...types.filter(type => traffic.some(obstacle => typeOf(obstacle) === type))
                .map(type => [type === "unknown" ? "no type" : type, `obstacle ${type}`, shapeOf(type)]),
            traffic.some(hasPriority) && ["has priority", "prediction priority", line],
            ...lineKinds.filter((_, kind) => stops.some(stop => stop.kind === kind))
                .map(({ style, name }) => [name, `stop ${style}`, style === "keep-clear" ? box : line]),
            cycles.carriedOver.includes(1) && ["carried over", "plan carried-over", line],
            cycles.blocked.some(Boolean) && ["blocks the ego", "blocker", box],
        ];
        for (const [name, style, d] of entries.filter(Boolean)) {
            const entry = addHtml(byId("key"), "span");
            addSvg(addSvg(entry, "svg", { "aria-hidden": "true" }), "path", { class: style, d });
            entry.append(` ${name}`);
        }
    }

    /** A strip under the slider that marks the cycles whose flag is set, if there are any. */
    function addStrip(style, name, flags) {
        if (!flags.some(Boolean)) {
            return;
        }
        const viewBox = `0 0 ${flags.length} 1`;
        const strip = addSvg(byId("timeline"), "svg", { class: "strip", viewBox, preserveAspectRatio: "none" });
        addSvg(strip, "title", {}, name);
        for (const run of runs(flags.length, i => flags[i])) {
            addSvg(strip, "rect", { class: style, x: run[0], width: run.length, height: 1 });
        }
    }

    addKey();
    addStrip("blocked", "blocked", cycles.blocked);
    addStrip("carried-over", "carried over", cycles.carriedOver);

    return {
        obstacleStyle, lineStyle, lineName, blockerName, hasPriority,
        symbolOf: obstacle => symbols[typeOf(obstacle)],
        planStyle: frame => `plan ${frame.outcome}${cycles.carriedOver[frame.cycle] ? " carried-over" : ""}`,
        obstacleLabel: obstacle => `${typeOf(obstacle) === "parked" ? "P " : ""}${obstacle.id}`,
        obstacleWords: obstacle => [
            `${obstacle.id}: ${obstacle.type ? typeOf(obstacle) : "no type"}`,
            hasPriority(obstacle) && "has priority", obstacle.marks & vouched && "prediction vouched for",
        ].filter(Boolean).join(", "),
    };
})();
