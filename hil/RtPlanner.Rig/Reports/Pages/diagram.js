// The s–t diagram of one cycle: how far along the road the plan and the obstacles are over the horizon.

const diagramView = (() => {
    const svg = byId("diagram");
    const nose = vehicle.length - vehicle.rearOverhang; // Distances are those of the rear axle.

    // One scale for the whole drive, so that the picture holds still while it plays.
    const furthest = Math.max(20, greatest(frames.map(frame => greatest(frame.diagram?.plan ?? []))));
    const distances = [-0.15 * furthest, 1.2 * furthest];

    function addBand(plot, style, times, band, samples) {
        // A single sample still gets some width.
        const margin = samples.length === 1 ? 0.08 : 0;
        const edge = values => samples.flatMap(p => [[times[p] - margin, values[p]], [times[p] + margin, values[p]]]);
        addArea(plot.inside, style, [...edge(band.rear), ...edge(band.front).reverse()].map(plot.place));
    }

    /** A stretch covers the distances at which some part of the body is in it. Returns the line at which it begins. */
    function addStop(plot, frame, stop) {
        const edge = distance => stop.during.map(time => plot.place([time, distance]));
        const start = edge(stop.ahead - nose), style = rules.lineStyle(frame, stop);
        if (stop.area === undefined) {
            addLine(plot.inside, style, start);
        } else {
            addArea(plot.inside, style, [...start, ...edge(stop.endAhead + vehicle.rearOverhang).reverse()]);
        }
        return start;
    }

    return {
        show(frame) {
            const { diagram, stops } = frame;
            const plot = drawAxes(svg, [0, limits.horizon], distances);
            if (!diagram) {
                addLabel(svg, "label", [svg.clientWidth / 2, svg.clientHeight / 2], "The ego is not on its path.");
                return;
            }
            const { times, bands } = diagram;
            const curve = values => values.map((s, p) => plot.place([times[p], s]));
            for (const band of bands) {
                runs(times.length, p => band.rear[p] !== null).forEach(run => addBand(plot, "beside", times, band, run));
                runs(times.length, p => band.blocks[p] === "1").forEach(run => addBand(plot, "blocking", times, band, run));
            }
            const barriers = stops.map(stop => addStop(plot, frame, stop));
            diagram.alternatives.forEach(values => addLine(plot.inside, "rejected layer-rejected", curve(values)));
            addLine(plot.inside, rules.planStyle(frame), curve(diagram.plan));

            const label = labeller(svg);
            diagram.alternatives.forEach((values, i) => {
                const place = curve(values).findLast(([x, y]) => y > plot.top + 6 && x < plot.right - 8 - 14 * i);
                if (place) {
                    label("halo option layer-rejected", place, optionLetter(i));
                }
            });
            barriers.forEach(([from, to], i) => {
                // A stretch is named inside it, so a line just before it is named below.
                const y = from[1] + (stops[i].area === undefined ? 10 : -10);
                if (y > plot.top + 6 && y < plot.bottom - 6) {
                    label("halo", [(from[0] + to[0]) / 2, y], rules.lineName(stops[i]));
                }
            });
            for (const band of bands.filter((entry, i) => bands.findIndex(other => other.id === entry.id) === i)) {
                const places = curve(band.rear.map((rear, p) => rear === null ? NaN : (rear + band.front[p]) / 2))
                    .filter(([x, y], p) => p > 0 && x < plot.right - 10 && y > plot.top + 6 && y < plot.bottom - 6);
                if (places.length > 0) {
                    label("halo", places[Math.floor(places.length / 2)], band.id);
                }
            }
        },
    };
})();
