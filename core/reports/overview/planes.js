// One design in one complex dimension.

import { gapsOf } from "./geometry.js";
import { HEADING, svgIn } from "./layout.js";
import { h, outlined } from "./markup.js";
import { tiedPair } from "./state.js";
import { bitsOf, distance } from "./words.js";

export const GREY = "#8A8A8A";
export const GRID = { stroke: GREY, "stroke-opacity": 0.28, fill: "none" };
const WRONG = "#E0303A";
/** The space between a plane's frame and the edge of its box. */
export const MARGIN = 4;

/** How the pair that sets each figure is drawn. */
export const PAIR_LOOKS = {
  med: { stroke: "currentColor", "stroke-width": 2 },
  mpd: { stroke: "#C8479B", "stroke-width": 2.5, "stroke-dasharray": "4 3" },
  left: { stroke: "currentColor", "stroke-width": 2 },
};

/** @param {number} x @param {number} y @param {number} r */
export function diamond(x, y, r) {
  return `M${x - r},${y}L${x},${y - r}L${x + r},${y}L${x},${y + r}Z`;
}

/** The pairs that are drawn now, each with its look.
 * @param {State} state @param {Drawn} design @param {number} number */
function markedPairs(state, design, number) {
  if (state.position !== null) return [];
  if (design.left) return [{ pair: design.left.pairs[0], look: PAIR_LOOKS.left }];
  if (state.show !== "pairs") return [];
  return /** @type {const} */ (["med", "mpd"]).map((name) => ({
    pair: tiedPair(state, name + number, design.figures[name]).pair,
    look: PAIR_LOOKS[name],
  }));
}

/** The received samples as dots, and those that were decided wrongly as crosses.
 * @param {Received[]} samples @param {string} colour @param {(sample: Received) => number[]} place */
function receivedSamples(samples, colour, place) {
  const path = (/** @type {boolean} */ wrong, /** @type {string} */ shape) =>
    samples.map((sample) => (sample.wrong === wrong ? `M${place(sample).map(Math.round)}${shape}` : "")).join("");
  const round = { fill: "none", "stroke-linecap": "round", "stroke-width": 2 };
  return [
    h("path", { class: "received", d: path(false, "h0"), stroke: colour, opacity: 0.45, ...round }),
    h("path", { class: "wrong", d: path(true, "m-3,-3l6,6m0,-6l-6,6"), stroke: WRONG, ...round }),
  ];
}

/** Without `actions` the plane is only a picture.
 * @param {State} state @param {Drawn} design @param {number} number 0 for our design, and 1 for Beko's
 * @param {number} dimension @param {Box} place @param {string} paper @param {Actions} [actions] */
export function plane(state, design, number, dimension, place, paper, actions) {
  const { reach, m } = state.scene;
  const half = place.width / 2 - MARGIN;
  const [cx, cy] = [place.width / 2, HEADING + half];
  const pixels = (/** @type {number} */ value) => Math.round(10 * half * Math.max(-1, Math.min(1, value / reach))) / 10;
  const at = (/** @type {number[]} */ row, i = 0) => [cx + pixels(row[2 * i]), cy - pixels(row[2 * i + 1])];
  const [row, radius] = [design.placed[dimension], Math.max(2, Math.min(half / 17, half / 4.3 / Math.sqrt(m)))];
  const every = Array.from({ length: m }, (_, i) => i);
  const depth = design.left && state.fade.dimension === dimension ? state.fade.depthDb : 0;
  const movable = actions && !number && !state.scene.live;

  /** @param {number[]} centre @param {number} r @param {Attributes} look */
  const ring = ([x, y], r, look) => h("circle", { cx: x, cy: y, r, fill: "none", ...look });

  /** @param {number[]} centre @param {number} gap @param {string} text @param {Attributes} look */
  const label = ([x, y], gap, text, look) => {
    const edge = 3.8 * text.length + MARGIN;
    const [across, down] = [
      Math.max(edge, Math.min(place.width - edge, x)),
      y - gap < HEADING + 10 ? y + gap + 9 : y - gap,
    ];
    return outlined(paper, { x: across, y: down, ...look }, text);
  };

  /** @param {number} i */
  const marker = (i) => {
    const [x, y] = at(row, i);
    if (number) return h("path", { class: "beko", d: diamond(x, y, 1.25 * radius) });
    const name = `Point ${i}, dimension ${dimension + 1}`;
    const handle = { role: "button", "aria-label": name, tabindex: i === state.selected ? 0 : -1, "data-point": i };
    const about = { "aria-description": `Bits ${bitsOf(i, m)}. Arrow keys move it, and Enter goes to the next point.` };
    return h("circle", { class: "point", cx: x, cy: y, r: radius, ...(movable && { ...handle, ...about }) });
  };

  const pairs = markedPairs(state, design, number).map(({ pair, look }, order) => {
    const [a, b] = pair.map((i) => at(row, i));
    const [middle, gap] = [[(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], gapsOf([row], pair)[0]];
    const above = Math.hypot(a[0] - b[0], a[1] - b[1]) < 55 ? Math.abs(a[1] - b[1]) / 2 + radius + 8 : -4;
    return {
      lines: [
        h("path", { d: `M${a}L${b}`, ...look }),
        ...[a, b].map((end) => ring(end, radius + 2.5 + 2.5 * order, { stroke: look.stroke, "stroke-width": 1.5 })),
      ],
      text: half > 65 && depth < 15 && label(middle, above, distance(gap), { "font-weight": 600, fill: look.stroke }),
    };
  });
  const samples = state.ebn0Db === null ? [] : state.tally.latest[number];
  const [right, wrong] = receivedSamples(samples, design.colour, (sample) => at(sample.at[dimension]));
  const before = !number && !state.show && state.previous?.[dimension];
  const pointed = state.pointed?.design === number ? state.pointed.point : null;
  const unit = 2 ** Math.floor(Math.log2(reach / 1.05));
  const scaled = half > 60 || !dimension; // small planes share the first one's numbers
  const [tickX, tickY] = at([unit, unit]);
  const title = number ? `Beko, dimension ${dimension + 1}` : `Dimension ${dimension + 1}`;
  const frame = { x: MARGIN, y: HEADING, width: 2 * half, height: 2 * half, rx: 4 };
  const quiet = { "aria-hidden": "true", "pointer-events": "none" };
  return h(
    "svg",
    { ...svgIn(place), role: movable ? "group" : "img", "aria-label": title, ...actions?.plane(number, dimension) },
    h(
      "g",
      quiet,
      h(
        "text",
        { x: MARGIN, y: 14, "font-weight": 600, "font-size": 13 },
        half > 68 ? title : title.replace("imension", "im."),
      ),
      h("rect", { ...frame, ...GRID, fill: GREY, "fill-opacity": depth / 250 }),
      h("path", {
        ...GRID,
        d: `M${MARGIN},${cy}h${2 * half}M${cx},${HEADING}v${2 * half}M${tickX},${cy - 4}v8M${cx - 4},${tickY}h8`,
      }),
      scaled && h("text", { x: tickX, y: cy + 15, "text-anchor": "middle", "font-size": 11, opacity: 0.7 }, `${unit}`),
      scaled && h("text", { x: cx + 6, y: tickY + 4, "font-size": 11, opacity: 0.7 }, `${unit === 1 ? "" : unit}j`),
      depth > 0 && h("text", { x: MARGIN + 6, y: HEADING + 16, "font-size": 12 }, `Faded by ${depth} dB`),
      right,
      h(
        "g",
        { stroke: GREY, opacity: 0.6 },
        before ? every.map((i) => ring(at(before, i), radius + 1, { class: "previous" })) : [],
      ),
      h(
        "g",
        { class: "pairs" },
        pairs.flatMap(({ lines }) => lines),
      ),
    ),
    h("g", { fill: design.colour }, every.map(marker)),
    h(
      "g",
      quiet,
      wrong,
      h("g", {}, pointed === null ? pairs.map(({ text }) => text) : []),
      pointed !== null &&
        ring(at(row, pointed), radius + 4, { class: "pointed", stroke: design.colour, "stroke-width": 3 }),
      pointed !== null &&
        label(at(row, pointed), radius + 9, bitsOf(pointed, m), { "font-size": 14, "font-weight": 700 }),
    ),
  );
}
