// Chooses the cycle that every view shows: by the slider, the keys, a chart, playing, or #cycle=N in the address.

(() => {
    const zoomStep = 1.4;
    const slider = byId("slider");
    const timeOf = index => cycles.time[frames[index].cycle];
    const charts = createCharts(time => choose(lastFrame(index => timeOf(index) <= time + limits.period / 2000)));
    const stateOf = index => index < 0 ? "0 0" : `${cycles.level[frames[index].cycle]} ${cycles.blocked[frames[index].cycle]}`;
    const events = [...frames.keys()].filter(index => stateOf(index) !== stateOf(index - 1));
    let current = 0, animation = null;

    function lastFrame(test) {
        return Math.max(0, frames.findLastIndex((_, index) => test(index)));
    }

    function show(index = current) {
        current = clamp(index, 0, frames.length - 1);
        const frame = frames[current], clock = `${timeOf(current).toFixed(2)} s · cycle ${frame.cycle}`;
        slider.value = current;
        slider.setAttribute("aria-valuetext", `${clock}, ${frame.outcome}`);
        byId("clock").textContent = clock;
        [decisionView, mapView, diagramView, charts].forEach(view => view.show(frame));
    }

    function pause() {
        cancelAnimationFrame(animation);
        animation = null;
        byId("play").textContent = "Play";
    }

    /** The address is rewritten only once the choice has settled, because browsers limit how often that may be done. */
    let addressTimer;
    function choose(index = current) {
        pause();
        show(index);
        clearTimeout(addressTimer);
        addressTimer = setTimeout(() => history.replaceState(null, "", `#cycle=${frames[current].cycle}`), 300);
    }

    function play() {
        show(current === frames.length - 1 ? 0 : current);
        const started = performance.now(), from = timeOf(current);
        byId("play").textContent = "Pause";
        animation = requestAnimationFrame(function advance(now) {
            let due = current;
            while (due + 1 < frames.length && timeOf(due + 1) <= from + (now - started) / 1000) {
                due++;
            }
            if (due === frames.length - 1) {
                choose(due);
                return;
            }
            if (due !== current) {
                show(due);
            }
            animation = requestAnimationFrame(advance);
        });
    }

    function followAddress() {
        const cycle = Number(/^#cycle=(\d+)$/.exec(location.hash)?.[1] ?? 0);
        pause();
        show(lastFrame(index => frames[index].cycle <= cycle));
    }

    const actions = {
        "play": () => animation === null ? play() : choose(),
        "earlier": () => choose(events.findLast(index => index < current)),
        "later": () => choose(events.find(index => index > current)),
        "zoom-in": () => { mapView.zoom(zoomStep); show(); },
        "zoom-out": () => { mapView.zoom(1 / zoomStep); show(); },
        "overview": () => { byId("overview").setAttribute("aria-pressed", mapView.toggleWholeDrive()); show(); },
    };
    const keys = {
        " ": actions.play, "p": actions.earlier, "n": actions.later, "w": actions.overview,
        "+": actions["zoom-in"], "=": actions["zoom-in"], "-": actions["zoom-out"],
        "arrowleft": event => choose(current - (event.shiftKey ? 10 : 1)),
        "arrowright": event => choose(current + (event.shiftKey ? 10 : 1)),
    };

    Object.entries(actions).forEach(([id, action]) => byId(id).addEventListener("click", action));
    document.addEventListener("keydown", event => {
        const action = keys[event.key.toLowerCase()];
        const pressesControl = event.key === " " && event.target.matches("button, [type=checkbox]");
        if (action && !pressesControl && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            action(event);
        }
    });
    for (const box of document.querySelectorAll("#layers input")) {
        box.checked = true;
        box.addEventListener("change", () => document.body.classList.toggle(`hide-${box.value}`, !box.checked));
    }
    slider.addEventListener("input", () => choose(Number(slider.value)));
    addEventListener("hashchange", followAddress);
    addEventListener("resize", () => { charts.layOut(); show(); });

    slider.max = frames.length - 1;
    byId("earlier").disabled = byId("later").disabled = events.length === 0;
    byId("thinned").textContent = frames.length < cycles.time.length
        ? `To keep this page small, the slider stops at ${frames.length} of the ${cycles.time.length} cycles; the charts have them all.` : "";
    charts.layOut();
    followAddress();
})();
