// The road from above. The camera follows the ego with the road running to the right, or shows the whole drive.

const mapView = (() => {
    const usualSpan = clamp(5.5 * greatest(cycles.speed), 70, 150); // Metres across the picture.
    const egoShare = 0.22; // Of the picture's width, behind the ego.
    const svg = byId("map");
    const world = addSvg(svg, "g");
    const ground = addSvg(world, "g"), moving = addSvg(world, "g"), overlay = addSvg(svg, "g");
    const track = cycles.x.map((x, i) => [x, cycles.y[i]]);
    let span = usualSpan, showsWholeDrive = false;

    const ribbon = lane => [...unpack(lane.left), ...unpack(lane.right).reverse()];

    function addLanes(parent, lanes) {
        lanes.filter(lane => lane.verge).forEach(lane => addArea(parent, "verge", ribbon(lane)));
        lanes.filter(lane => !lane.verge).forEach(lane => addArea(parent, "lane", ribbon(lane)));
        lanes.forEach(lane => addLine(parent, "marking", [...unpack(lane.left), null, ...unpack(lane.right)]));
    }

    /** Without a map, the road is what the planner was told about it, taken every so many metres. */
    function roadsAlongTheWay() {
        const spacing = 50;
        let last = [Infinity, Infinity];
        return frames.filter(frame => {
            const here = track[frame.cycle], isFar = Math.hypot(here[0] - last[0], here[1] - last[1]) > spacing;
            last = isFar ? here : last;
            return isFar;
        }).map(frame => frame.road);
    }

    function followingCamera(frame) {
        const scale = svg.clientWidth / span, lead = (0.5 - egoShare) * span;
        const [x, y] = track[frame.cycle], angle = frame.road.direction;
        return { scale, angle, centre: [x + lead * Math.cos(angle), y + lead * Math.sin(angle)] };
    }

    function overviewCamera() {
        const border = 40; // Metres.
        const [first, last] = [track[0], track.at(-1)];
        const hasMoved = Math.hypot(last[0] - first[0], last[1] - first[1]) > 1;
        const angle = hasMoved ? Math.atan2(last[1] - first[1], last[0] - first[0]) : frames[0].road.direction;
        const cos = Math.cos(angle), sin = Math.sin(angle);
        const along = track.map(([x, y]) => x * cos + y * sin), across = track.map(([x, y]) => y * cos - x * sin);
        const [a, b] = [along, across].map(values => (least(values) + greatest(values)) / 2);
        const [length, width] = [along, across].map(values => greatest(values) - least(values) + 2 * border);
        const scale = Math.min(svg.clientWidth / length, svg.clientHeight / width) * usualSpan / span;
        return { scale, angle, centre: [a * cos - b * sin, a * sin + b * cos] };
    }

    /** Points the world at the screen, and returns the same mapping for labels, which must not turn with it. */
    function aim({ scale, angle, centre: [x, y] }) {
        const a = scale * Math.cos(angle), b = scale * Math.sin(angle);
        const e = svg.clientWidth / 2 - a * x - b * y, f = svg.clientHeight / 2 - b * x + a * y;
        world.setAttribute("transform", `matrix(${a} ${b} ${b} ${-a} ${e} ${f})`);
        return ([px, py]) => [a * px + b * py + e, b * px - a * py + f];
    }

    function egoOutline(cycle) {
        const cos = Math.cos(cycles.heading[cycle]), sin = Math.sin(cycles.heading[cycle]), [x, y] = track[cycle];
        const rear = -vehicle.rearOverhang, nose = rear + vehicle.length, side = vehicle.width / 2, shoulder = nose - 0.6 * side;
        return [[rear, -side], [shoulder, -side], [nose, -side / 2], [nose, side / 2], [shoulder, side], [rear, side]]
            .map(([ahead, left]) => [x + ahead * cos - left * sin, y + ahead * sin + left * cos]);
    }

    function addCells(partition) {
        addArea(addSvg(moving, "clipPath", { id: "room" }), "", unpack(partition.room));
        const layer = addSvg(moving, "g", { class: "layer-cells", "clip-path": "url(#room)" });
        for (const cell of partition.cells) {
            const area = addArea(layer, "cell", unpack(cell.outline));
            area.style.fill = cell.colour;
            addSvg(area, "title", {}, cell.letters);
        }
    }

    function addStops(frame) {
        for (const stop of frame.stops) {
            const add = stop.area === undefined ? addLine : addArea;
            addSvg(add(moving, rules.lineStyle(frame, stop), unpack(stop.area ?? stop.line)), "title", {}, rules.lineName(stop));
        }
    }

    function addTraffic(frame) {
        const predictions = addSvg(moving, "g", { class: "layer-predictions" });
        for (const obstacle of frame.traffic) {
            obstacle.later?.forEach(area => addArea(predictions, "claim", unpack(area)));
            addLine(predictions, rules.hasPriority(obstacle) ? "prediction priority" : "prediction", unpack(obstacle.track));
            const style = `obstacle ${rules.obstacleStyle(frame, obstacle)} ${obstacle.area ? "area" : ""}`;
            for (const area of obstacle.now) {
                addSvg(addArea(moving, style, unpack(area)), "title", {}, rules.obstacleWords(obstacle));
            }
        }
    }

    function addLabels(frame, toScreen, scale) {
        const label = labeller(overlay);
        const middle = points => [0, 1].map(axis => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
        unpack(frame.plan?.seconds).map(toScreen).forEach(([cx, cy]) => addSvg(overlay, "circle", { class: "second", cx, cy, r: 3 }));
        label("", toScreen(middle(egoOutline(frame.cycle))), "    ");
        // The lines in force come last in the list, and are named first.
        for (const stop of [...frame.stops].reverse()) {
            label("halo", toScreen(stop.label ?? unpack(stop.line)[0]), rules.lineName(stop));
        }
        for (const obstacle of frame.traffic.filter(entry => entry.now.length > 0)) {
            const [x, y] = toScreen(middle(unpack(obstacle.now[0]))), symbol = rules.symbolOf(obstacle);
            if (symbol) {
                const style = `obstacle symbol ${rules.obstacleStyle(frame, obstacle)}`;
                const mark = addSvg(overlay, "path", { class: style, d: `M${x} ${y}${symbol}` });
                addSvg(mark, "title", {}, rules.obstacleWords(obstacle));
            }
            label("halo", [x, symbol ? y - 16 : y], rules.obstacleLabel(obstacle));
        }
        frame.alternatives.forEach((alternative, i) => {
            const visible = unpack(alternative.line).map(toScreen)
                .findLast(([x, y]) => x < svg.clientWidth - 20 && y > 20 && y < svg.clientHeight - 20);
            if (visible) {
                label("halo option layer-rejected", [visible[0] + 9, visible[1]], optionLetter(i));
            }
        });
        // A sliver gets its label once it is zoomed in on, and has a tooltip before that.
        frame.partition?.cells.filter(cell => cell.width * scale >= 6)
            .forEach(cell => label("halo letters layer-cells", toScreen(cell.label), cell.letters));
    }

    function addScale({ scale, angle }) {
        const metres = roundStep(50 / scale), y = svg.clientHeight - 14, end = 14 + metres * scale;
        addLine(overlay, "scale", [[14, y - 4], [14, y], [end, y], [end, y - 4]]);
        addSvg(overlay, "text", { x: end + 6, y: y + 2 }, `${metres} m`);
        const arrow = (length, turn) => [28 + length * Math.sin(angle + turn), 28 - length * Math.cos(angle + turn)];
        addLine(overlay, "scale", [arrow(-10, 0), arrow(10, 0), null, arrow(6, 0.7), arrow(10, 0), arrow(6, -0.7)]);
        addLabel(overlay, "label", arrow(18, 0), "y");
    }

    addLanes(ground, drive.lanes.length > 0 ? drive.lanes : roadsAlongTheWay());
    drive.goals.forEach(goal => addSvg(addArea(ground, "goal", unpack(goal)), "title", {}, "goal"));
    byId("goal-key").hidden = drive.goals.length === 0;

    return {
        zoom(factor) {
            span = clamp(span / factor, 10, 2000);
        },

        toggleWholeDrive() {
            span = usualSpan;
            return showsWholeDrive = !showsWholeDrive;
        },

        show(frame) {
            const camera = showsWholeDrive ? overviewCamera() : followingCamera(frame), toScreen = aim(camera);
            moving.replaceChildren();
            overlay.replaceChildren();
            addLanes(moving, drive.lanes.length > 0 ? [] : [frame.road]);
            if (frame.partition) {
                addCells(frame.partition);
            }
            addLine(moving, "route", unpack(frame.road.centre));
            addLine(moving, "driven", track.slice(0, frame.cycle + 1));
            addStops(frame);
            addTraffic(frame);
            frame.alternatives.forEach(alternative => addLine(moving, "rejected layer-rejected", unpack(alternative.line)));
            addLine(moving, rules.planStyle(frame), unpack(frame.plan?.line));
            addArea(moving, "ego", egoOutline(frame.cycle));
            addLabels(frame, toScreen, camera.scale);
            addScale(camera);
            if (rules.blockerName(frame)) {
                addLabel(overlay, "label halo banner", [60, 24], `Blocked by ${rules.blockerName(frame)}`);
            }
            const ids = frame.partition?.obstacles ?? [];
            byId("signature").textContent = ids.length > 0 ? `rear axle in front, left, behind or right of ${ids.join(", ")}` : "";
        },
    };
})();
