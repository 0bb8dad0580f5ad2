// What the planner decided in one cycle, in words.

const decisionView = {
    show(frame) {
        const tone = { optimal: "", feasible: "", degraded: "warning" }[frame.outcome] ?? "danger";
        byId("outcome").className = `badge ${tone}`;
        byId("outcome").textContent = frame.outcome;
        byId("reason").textContent = frame.reason.replaceAll(/(\d) s\b/g, "$1\u00a0s");

        byId("facts").replaceChildren();
        const blocker = rules.blockerName(frame);
        for (const [name, value] of Object.entries({ ...blocker && { "blocked by": blocker }, ...frame.facts })) {
            addHtml(byId("facts"), "dt", {}, name);
            addHtml(byId("facts"), "dd", {}, value);
        }

        const rows = byId("alternatives").tBodies[0];
        rows.replaceChildren();
        frame.alternatives.forEach((alternative, i) => {
            const row = addHtml(rows, "tr");
            addHtml(row, "td", {}, `${optionLetter(i)}: ${alternative.rule}`);
            addHtml(row, "td", { class: "number" }, alternative.cost.toFixed(1));
            addHtml(row, "td", { class: "number" }, seconds(alternative.margin));
        });
        byId("alternatives").hidden = frame.alternatives.length === 0;
        byId("no-alternatives").textContent = frame.alternatives.length > 0 || !frame.plan ? ""
            : frame.reproduced ? "No other maneuver was found."
            : "Planned again from the same input, this cycle comes out differently, so no other maneuvers are shown.";
    },
};
