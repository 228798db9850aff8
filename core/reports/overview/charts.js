// The convergence, and the λ curve in the plane of MED and MPD.

import { HEADING, svgIn } from "./layout.js";
import { h, outlined } from "./markup.js";
import { diamond, GREY, GRID } from "./planes.js";
import { figuresOf, replayed } from "./state.js";
import { figure } from "./words.js";

/** @param {number} value */
const tickText = (value) => (value && Math.abs(value) < 1e-3 ? value.toExponential(1) : `${+value.toPrecision(4)}`);

/** Round values between two ends.
 * @param {number[]} range @param {number} most */
function ticks([low, high], most, leastStep = 0) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = Math.max(leastStep, power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= most) ?? 10));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** A title and a grid, the box inside them, and the maps from values to places.
 * @param {Box} place @param {string[]} titles of the chart, of x and of y @param {number[]} xs @param {number[]} ys */
function axes({ width, height }, [title, xTitle, yTitle], xs, ys, leastStep = 0) {
  const across = ticks(ys, Math.max(2, height / 45));
  const left = 10 + 6.2 * Math.max(...across.map((value) => tickText(value).length)) + (yTitle ? 16 : 0);
  const inner = { left, right: width - 10, top: HEADING + 2, bottom: height - 34 };
  const x = (/** @type {number} */ value) => left + ((value - xs[0]) / (xs[1] - xs[0])) * (inner.right - left);
  const y = (/** @type {number} */ value) =>
    inner.bottom - ((value - ys[0]) / (ys[1] - ys[0])) * (inner.bottom - inner.top);
  const along = ticks(xs, Math.max(2, width / 60), leastStep);
  const lines = [
    ...along.map((v) => `M${x(v)},${inner.top}V${inner.bottom}`),
    ...across.map((v) => `M${left},${y(v)}H${inner.right}`),
  ];
  const grid = h(
    "g",
    { "text-anchor": "middle", "font-size": 12 },
    h("text", { x: 4, y: 14, "text-anchor": "start", "font-size": 13, "font-weight": 600 }, title),
    h("text", { x: (left + inner.right) / 2, y: height - 6 }, xTitle),
    h("text", { transform: `translate(12,${(inner.top + inner.bottom) / 2}) rotate(-90)` }, yTitle),
    h("path", { ...GRID, d: lines.join("") }),
    h(
      "g",
      { opacity: 0.75 },
      along.map((v) => h("text", { x: x(v), y: inner.bottom + 14 }, tickText(v))),
    ),
    h(
      "g",
      { opacity: 0.75, "text-anchor": "end" },
      across.map((v) => h("text", { x: left - 4, y: y(v) + 4 }, tickText(v))),
    ),
  );
  return { grid, inner, x, y };
}

/** The MED and the MPD; without full diversity the MPD counts as zero.
 * @param {Points} points */
function standing(points) {
  const { med, mpd, diversity } = figuresOf(points);
  return { med: med.value, mpd: diversity < points.length ? 0 : mpd.value };
}

/** Its scale is that of the whole λ curve, so that Beko's line stays still while λ moves.
 * @param {State} state @param {"med" | "mpd"} name @param {Box} place */
function iterationChart(state, name, place) {
  const { entry, scene } = state;
  const [values, beko] = [entry[name], scene.beko && standing(scene.beko.points)[name]];
  const highest = Math.max(beko ?? 0, ...[entry, ...scene.entries].map((each) => Math.max(...each[name]))) || 1;
  const title = `${name.toUpperCase()} by iteration`;
  const { grid, inner, x, y } = axes(
    place,
    [title, "Iteration", ""],
    [0, values.length - 1 || 1],
    [0, 1.2 * highest],
    1,
  );
  const done = values.slice(0, replayed(state).iteration + 1).map((value, n) => [x(n), y(value)]);
  const [cx, cy] = done[done.length - 1];
  const level = y(beko ?? 0);
  const under = level > y(values[values.length - 1]) + 2 && level < inner.bottom - 16;
  return h(
    "svg",
    { ...svgIn(place), role: "img", "aria-label": title },
    grid,
    h("path", { class: "progress", d: `M${done.join("L")}`, fill: "none", stroke: entry.colour, "stroke-width": 2.5 }),
    scene.beko &&
      h("path", {
        d: `M${inner.left},${level}H${inner.right}`,
        stroke: scene.beko.colour,
        "stroke-width": 2,
        "stroke-dasharray": "6 5",
      }),
    scene.beko &&
      h("text", { x: inner.right - 8, y: level + (under ? 14 : -6), "text-anchor": "end", "font-size": 12 }, "Beko"),
    h("circle", { cx, cy, r: 4, fill: entry.colour }),
  );
}

/** @param {State} state @param {Box} place @returns {[Box, Markup][]} */
export function convergence(state, place) {
  const width = Math.floor(place.width / 2);
  return /** @type {const} */ (["med", "mpd"]).map((name, n) => {
    const half = { ...place, x: place.x + n * width, width };
    return [half, iterationChart(state, name, half)];
  });
}

const SIDES = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [0.8, -0.8],
  [-0.8, -0.8],
  [-0.8, 0.8],
  [0.8, 0.8],
];

/** Writes each label on the first side of its marker where it covers nothing, or else leaves it out.
 * @param {Record<string, number>} inner @param {number[][]} markers each x, y and radius @param {string} paper */
function labeller(inner, markers, paper) {
  const taken = markers.map(([x, y, r]) => [x - r, y - r, x + r, y + r]);
  /** @param {number[]} centre @param {number} gap @param {string} text @param {Attributes} look */
  return ([x, y], gap, text, look) => {
    const [w, tall] = [3.3 * text.length + 1, 6];
    for (const [across, down] of SIDES) {
      const [cx, cy] = [x + across * (gap + w), y + down * (gap + tall)];
      const [a, b, c, d] = [cx - w, cy - tall, cx + w, cy + tall];
      if (a < inner.left || c > inner.right + 10 || b < inner.top - 4 || d > inner.bottom) continue;
      if (taken.some(([e, f, g, i]) => a < g && e < c && b < i && f < d)) continue;
      taken.push([a, b, c, d]);
      return outlined(paper, { x: cx, y: cy + 4, "pointer-events": "none", ...look }, text);
    }
    return null;
  };
}

/** @param {State} state @param {Box} place @param {string} paper @param {Actions} [actions] */
export function curveChart(state, place, paper, actions) {
  const { marks, beko, aboutCurve, stops, live } = state.scene;
  const [ours, theirs] = [live ? null : standing(state.points), beko && standing(beko.points)];
  const range = (/** @type {"med" | "mpd"} */ name, /** @type {number} */ room) => {
    const values = [...marks, ours, theirs].flatMap((mark) => (mark ? [mark[name]] : []));
    const [low, high] = [Math.min(...values), Math.max(...values) || 1];
    const margin = Math.max(room * (high - low), 0.01 * high);
    return [Math.max(-0.04 * high, low - margin), high + margin];
  };
  const { grid, inner, x, y } = axes(place, [aboutCurve, "MED", "MPD"], range("med", 0.08), range("mpd", 0.2));
  const at = (/** @type {{med: number, mpd: number}} */ mark) => [x(mark.med), y(mark.mpd)];
  const steps = marks.slice(1).map((mark, n) => ({ from: at(marks[n]), to: at(mark), colour: mark.colour }));
  const line = steps.flatMap(({ from, to }) =>
    Array.from({ length: 16 }, (_, n) => [...from.map((value, axis) => value + ((to[axis] - value) * n) / 16), 0]),
  );
  const label = labeller(
    inner,
    [...marks.map((mark) => [...at(mark), 4]), ...(theirs ? [[...at(theirs), 7]] : []), ...line],
    paper,
  );
  const clickable = actions && stops.length > 0;
  const stop = (/** @type {Mark} */ mark) => {
    const look = { fill: mark.colour, stroke: "transparent", "stroke-width": 10, class: clickable && "stop" };
    const onclick = () => {
      if (!clickable) return;
      actions.slide(mark.lam);
      actions.release();
    };
    const about = `λ = ${mark.label} (${mark.region}): MED ${figure(mark.med)}, MPD ${figure(mark.mpd)}`;
    return h("circle", { cx: x(mark.med), cy: y(mark.mpd), r: 3.5, ...look, onclick }, h("title", {}, about));
  };
  const before = state.previous && standing(state.previous);
  return h(
    "svg",
    { ...svgIn(place), class: "curve", role: "img", "aria-label": aboutCurve },
    grid,
    h(
      "g",
      { "stroke-width": 2, opacity: 0.6 },
      steps.map(({ from, to, colour }) => h("path", { d: `M${from}L${to}`, stroke: colour })),
    ),
    theirs && label(at(theirs), 8, "Beko", { "font-weight": 600 }),
    h(
      "g",
      { opacity: 0.8 },
      marks.map((mark) => label(at(mark), 8, mark.label, {})),
    ),
    before && h("circle", { cx: x(before.med), cy: y(before.mpd), r: 7, fill: "none", stroke: GREY }),
    theirs && h("path", { class: "beko", d: diamond(x(theirs.med), y(theirs.mpd), 6), fill: beko?.colour }),
    h("g", {}, marks.map(stop)),
    ours &&
      h("circle", {
        class: "now",
        cx: x(ours.med),
        cy: y(ours.mpd),
        r: 7,
        fill: state.entry.colour,
        stroke: paper,
        "pointer-events": "none",
      }),
    h("circle", { cx: place.width - 84, cy: 10, r: 5, fill: state.entry.colour }),
    h("text", { x: place.width - 75, y: 14, "font-size": 12 }, "This design"),
  );
}
