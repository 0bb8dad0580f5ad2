// The drive's data, and what every view draws with. Text only ever reaches the page as a text node.
"use strict";

const drive = JSON.parse(document.getElementById("data").textContent);
const { cycles, frames, vehicle, limits } = drive;

const byId = id => document.getElementById(id);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const seconds = value => value === "infinite" ? "∞" : `${value.toFixed(1)} s`;
const optionLetter = index => "ABCD"[index];

/** The runs of samples in a row for which a test holds, as lists of their indices. */
function runs(count, holds) {
    const found = [];
    for (let p = 0; p < count; p++) {
        if (holds(p)) {
            (p > 0 && holds(p - 1) ? found.at(-1) : found[found.push([]) - 1]).push(p);
        }
    }
    return found;
}

function fill(node, parent, attributes, text) {
    for (const [name, value] of Object.entries(attributes)) {
        node.setAttribute(name, value);
    }
    if (text !== undefined) {
        node.textContent = text;
    }
    return parent.appendChild(node);
}

const addHtml = (parent, tag, attributes = {}, text) => fill(document.createElement(tag), parent, attributes, text);
const addSvg = (parent, tag, attributes = {}, text) =>
    fill(document.createElementNS(byId("map").namespaceURI, tag), parent, attributes, text);

/** The points of a line, in metres, from the string that PageJson.Line packs them into. */
function unpack(packed = "") {
    const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_", radix = 32;
    const points = [], centimetres = [0, 0];
    let axis = 0, number = 0, weight = 1;
    for (const letter of packed) {
        const digit = digits.indexOf(letter);
        number += weight * (digit % radix);
        weight *= radix;
        if (digit < radix) {
            centimetres[axis] += number % 2 === 0 ? number / 2 : -(number + 1) / 2;
            if (axis === 1) {
                points.push(centimetres.map(value => value / 100));
            }
            [axis, number, weight] = [1 - axis, 0, 1];
        }
    }
    return points;
}

/** A null point lifts the pen. */
function pathData(points) {
    return points.map((point, i) => {
        const place = point?.map(value => value.toFixed(2)).join(" ");
        return !point ? "" : points[i - 1] ? `L${place}` : `M${place}h0`;
    }).join("");
}

const addLine = (parent, style, points) => addSvg(parent, "path", { class: style, d: pathData(points) });
const addArea = (parent, style, points) => addSvg(parent, "path", { class: style, d: points.length ? `${pathData(points)}Z` : "" });
const addLabel = (parent, style, [x, y], text) => addSvg(parent, "text", { class: style, x: x.toFixed(1), y: y.toFixed(1) }, text);

/** The round step, 1, 2 or 5 times a power of ten, that is next above a size. */
function roundStep(size) {
    const power = 10 ** Math.floor(Math.log10(size));
    return power * [1, 2, 5, 10].find(factor => factor * power >= size * 0.999);
}

function ticks([from, to], count) {
    const step = roundStep((to - from) / count), first = Math.ceil(from / step - 1e-9);
    return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** Clears a plot and draws its axes. Returns its mappings, and a layer that is clipped to the axes. */
function drawAxes(svg, xRange, yRange, highestTick = Infinity) {
    const left = 34, top = 8, right = svg.clientWidth - 8, bottom = svg.clientHeight - 18;
    const x = value => left + (right - left) * (value - xRange[0]) / (xRange[1] - xRange[0]);
    const y = value => bottom - (bottom - top) * (value - yRange[0]) / (yRange[1] - yRange[0]);
    svg.replaceChildren();
    for (const tick of ticks(xRange, Math.max(2, (right - left) / 45))) {
        addLine(svg, "grid", [[x(tick), top], [x(tick), bottom]]);
        addSvg(svg, "text", { x: x(tick), y: bottom + 14, "text-anchor": "middle" }, tick);
    }
    for (const tick of ticks(yRange, Math.max(2, (bottom - top) / 19)).filter(value => value <= highestTick)) {
        addLine(svg, "grid", [[left, y(tick)], [right, y(tick)]]);
        addSvg(svg, "text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, tick);
    }
    const width = Math.max(1, right - left + 2), height = Math.max(1, bottom - top + 4);
    const inside = addSvg(svg, "svg", { x: left - 1, y: top - 2, width, height, viewBox: `${left - 1} ${top - 2} ${width} ${height}` });
    const xAt = pixel => xRange[0] + (xRange[1] - xRange[0]) * (pixel - left) / (right - left);
    return { inside, xAt, top, bottom, right, place: ([a, b]) => [x(a), y(b)] };
}

/** Places labels in the order given, and leaves out one that would cover an earlier one. */
function labeller(parent) {
    const taken = [];
    return (style, [x, y], text) => {
        const half = 3.7 * String(text).length + 1;
        if (taken.every(other => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 11)) {
            taken.push({ x, y, half });
            addLabel(parent, `label ${style}`, [x, y], text);
        }
    };
}
