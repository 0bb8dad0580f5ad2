// The figures of the whole drive against their limits, with a cursor at the chosen cycle.

function createCharts(seek) {
    const times = cycles.time;
    const timeRange = [least(times), Math.max(greatest(times), least(times) + 1)];
    const finite = values => values.filter(value => typeof value === "number");
    const bothWays = (name, style, value) => [{ name, style, value }, { style, value: -value }];
    const greatestMargin = Math.max(4, limits.margin, greatest(finite(cycles.margin))), unlimitedMargin = 1.3 * greatestMargin;

    // A limit that is `always` shown sets the scale; another appears when the values come near it.
    const charts = [
        {
            title: "Speed", unit: "m/s", values: cycles.speed, planned: "speed",
            limits: [
                { name: "limit", style: "limit", value: cycles.speedLimit, always: true },
                { name: "comfort", style: "comfort", value: cycles.speedCap.map((cap, i) => cap < (cycles.speedLimit[i] ?? Infinity) - 0.5 ? cap : null) },
            ],
        },
        {
            title: "Acceleration", unit: "m/s²", values: cycles.acceleration, planned: "acceleration",
            limits: [
                { name: "comfort", style: "comfort", value: limits.comfortAcceleration, always: true },
                { style: "comfort", value: -limits.comfortBraking, always: true },
                { name: "vehicle", style: "limit", value: limits.acceleration },
                { name: "vehicle", style: "limit", value: -limits.braking },
            ],
        },
        {
            title: "Sideways acceleration", unit: "m/s²", values: cycles.sideways,
            limits: [
                ...bothWays("comfort", "comfort", limits.comfortSideways).map(limit => ({ ...limit, always: true })),
                ...bothWays("vehicle", "limit", limits.sideways),
            ],
        },
        {
            title: "Time margin", unit: "s", values: cycles.margin, highestTick: greatestMargin,
            limits: [
                { name: "least", style: "limit", value: limits.margin, always: true },
                { name: "∞", style: "grid", value: unlimitedMargin, always: true },
            ],
        },
        {
            title: "Cycle time", unit: "ms", digits: 2, values: cycles.milliseconds,
            limits: limits.deadline > 0
                ? [{ name: "deadline", style: "limit", value: limits.deadline, always: true }]
                : [{ name: "period", style: "limit", value: limits.period }],
        },
        {
            title: "Work", unit: "k units", values: cycles.work,
            limits: [{ name: "limit", style: "limit", value: limits.work || null, always: true }],
        },
    ];

    const height = value => value === "infinite" ? unlimitedMargin : value;
    const series = (plot, values) => times.map((time, i) => {
        const value = height(values[i]);
        return value === null ? null : plot.place([time, value]);
    });

    function valueRange(chart) {
        const values = [0, ...finite(chart.values.map(height)), ...finite(chart.limits.filter(limit => limit.always).flatMap(limit => limit.value))];
        const [low, high] = [least(values), greatest(values)], room = 0.18 * (high - low || 1);
        return [low < 0 ? low - room / 2 : 0, high + room];
    }

    function drawLimit(chart, limit, range) {
        const { plot } = chart, values = finite([limit.value].flat());
        const named = values.findLast(value => value >= range[0] && value <= range[1]);
        const varies = Array.isArray(limit.value);
        if (named !== undefined) {
            const [x, y] = plot.place([varies ? times[limit.value.lastIndexOf(named)] : timeRange[1], named]);
            addLine(plot.inside, limit.style, varies ? series(plot, limit.value) : timeRange.map(time => plot.place([time, named])));
            addLabel(chart.svg, "limit-name halo", [Math.max(x, 80), y < plot.top + 4 ? y + 11 : y - 3], limit.name ?? "");
        } else if (chart.limits.length === 1 && values.length > 0) {
            addLabel(chart.svg, "limit-name halo", [plot.right, plot.top + 8], `${limit.name} ${values[0]} ${chart.unit} ↑`);
        }
    }

    function layOut(chart) {
        const range = valueRange(chart);
        chart.plot = drawAxes(chart.svg, timeRange, range, chart.highestTick);
        chart.limits.forEach(limit => drawLimit(chart, limit, range));
        addLine(chart.plot.inside, "series", series(chart.plot, chart.values));
        chart.moving = addSvg(chart.plot.inside, "g");
    }

    function show(chart, frame) {
        const { plot, moving } = chart, now = times[frame.cycle], value = chart.values[frame.cycle];
        const [x] = plot.place([now, 0]);
        moving.replaceChildren();
        addLine(moving, "planned", (frame.plan?.[chart.planned] ?? []).map((planned, i) => plot.place([frame.plan.times[i], planned])));
        addLine(moving, "cursor", [[x, plot.top], [x, plot.bottom]]);
        chart.output.textContent = value === null ? "none" : value === "infinite" ? "∞" : `${value.toFixed(chart.digits ?? 1)} ${chart.unit}`;
    }

    for (const chart of charts) {
        const card = addHtml(document.querySelector("main"), "section", { class: "card chart" });
        chart.output = addHtml(addHtml(card, "h2", {}, chart.title), "output", { "aria-live": "off" });
        chart.svg = addSvg(card, "svg", { role: "img", "aria-label": `${chart.title} over the drive` });
        const point = event => event.buttons === 1 && seek(chart.plot.xAt(event.clientX - chart.svg.getBoundingClientRect().left));
        chart.svg.addEventListener("pointerdown", point);
        chart.svg.addEventListener("pointermove", point);
    }

    return {
        layOut: () => charts.forEach(layOut),
        show: frame => charts.forEach(chart => show(chart, frame)),
    };
}
