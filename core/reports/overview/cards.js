// What takes the place of the convergence while the closest pairs or a fade are shown.

import { COINCIDE, gapsOf } from "./geometry.js";
import { h, slider } from "./markup.js";
import { emptyTally } from "./noise.js";
import { PAIR_LOOKS } from "./planes.js";
import { tiedPair } from "./state.js";
import { distance, pairName, productWrittenOut, sumWrittenOut } from "./words.js";

const COUNT = new Intl.NumberFormat("en");

/** @param {State} state @param {Drawn} design @param {number} number @param {"med" | "mpd"} name @param {Actions} actions */
function pairCell(state, design, number, name, actions) {
  const [key, least] = [name + number, design.figures[name]];
  const { pair, number: place } = tiedPair(state, key, least);
  const what = `${number ? "Beko's " : ""}${name.toUpperCase()}`;
  const step = (/** @type {string} */ sign, /** @type {string} */ word, /** @type {number} */ by) => {
    const onclick = () => actions.change({ tied: { ...state.tied, [key]: place + by } });
    return h(
      "button",
      { class: "step", "aria-label": `${word} pair at ${number ? "Beko's" : "the"} ${name.toUpperCase()}`, onclick },
      sign,
    );
  };
  const count = `${place + 1} of ${COUNT.format(least.pairs.length)} tied`;
  return h(
    "div",
    { class: "pair" },
    h(
      "div",
      { class: "line" },
      h(
        "svg",
        { viewBox: "0 0 18 6", class: "key", "aria-hidden": "true" },
        h("path", { d: "M0,3h18", ...PAIR_LOOKS[name] }),
      ),
      h("span", {}, h("b", {}, what), `: ${pairName(pair, state.scene.m)}`),
      least.pairs.length > 1 && h("span", { class: "ties" }, step("‹", "Previous", -1), count, step("›", "Next", 1)),
    ),
    h("div", { class: "formula" }, (name === "med" ? sumWrittenOut : productWrittenOut)(design.points, pair)),
  );
}

/** @param {State} state @param {Drawn[]} designs @param {Actions} actions */
export function pairsCard(state, designs, actions) {
  const cells = designs.map((design, number) =>
    h("div", {}, pairCell(state, design, number, "med", actions), pairCell(state, design, number, "mpd", actions)),
  );
  return [h("div", { class: "cells" }, cells)];
}

/** @param {Drawn} design @param {number} value @param {number} whole @param {string} text */
function bar(design, value, whole, text) {
  const style = `width:${(58 * value) / (whole || 1)}%;background:${design.colour}`;
  return h("td", {}, h("span", { class: "bar", style }), text);
}

/** Why the design that keeps less fails: its closest pair relied on the dimension that has faded.
 * @param {State} state @param {Drawn[]} designs */
function aboutTheFade({ fade, scene }, designs) {
  if (scene.k === 1) return "With one dimension, a fade shrinks every distance alike. No design can escape it.";
  if (fade.depthDb < 6) return "Deepen the fade, and watch which points come closest.";
  const worst = designs.reduce((a, b) => ((b.left?.value ?? 0) < (a.left?.value ?? 0) ? b : a));
  const pair = worst.left?.pairs[0] ?? [0, 1];
  const elsewhere = Math.hypot(...gapsOf(worst.points, pair).filter((_, k) => k !== fade.dimension));
  const [whose, where] = [
    worst === designs[0] ? "this" : "Beko's",
    scene.k > 2 ? "the other dimensions" : `dimension ${2 - fade.dimension}`,
  ];
  const apart = elsewhere < COINCIDE ? "coincide" : `are ${distance(elsewhere)} apart`;
  return `In ${whose} design, ${pairName(pair, scene.m)} ${apart} in ${where}.`;
}

/** @param {State} state @param {Drawn[]} designs @param {Actions} actions */
export function fadeCard(state, designs, actions) {
  const { fade, ebn0Db, tally, scene } = state;
  const set = (/** @type {Partial<State>} */ changes) => actions.change({ ...changes, tally: emptyTally() });
  const onchange = (/** @type {Event} */ event) =>
    set({ fade: { ...fade, dimension: Number(Object(event.target).value) } });
  const options = Array.from({ length: scene.k }, (_, k) => h("option", { value: k }, `dimension ${k + 1}`));
  const [depth, noisy] = [`${fade.depthDb ? "−" : ""}${fade.depthDb} dB`, ebn0Db !== null];
  const most = Math.max(...designs.map((design) => design.left?.value ?? 0), 0.4);
  const row = (/** @type {Drawn} */ design, /** @type {number} */ number) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, design.label),
      bar(design, design.left?.value ?? 0, most, distance(design.left?.value ?? 0)),
      noisy && bar(design, tally.wrong[number], Math.max(...tally.wrong, 20), COUNT.format(tally.wrong[number])),
    );
  return [
    h(
      "div",
      { class: "settings" },
      h(
        "span",
        {},
        "Fade ",
        h("select", { "aria-label": "Dimension that fades", value: fade.dimension, onchange }, options),
      ),
      slider({ max: 40, value: fade.depthDb, "aria-label": "Fade", "aria-valuetext": depth }, (depthDb) =>
        set({ fade: { ...fade, depthDb } }),
      ),
      h("b", {}, depth),
      noisy && h("span", {}, "Signal to noise, Eb/N0"),
      noisy &&
        slider({ max: 40, value: ebn0Db, "aria-label": "Eb/N0", "aria-valuetext": `${ebn0Db} dB` }, (value) =>
          set({ ebn0Db: value }),
        ),
      noisy && h("b", {}, `${ebn0Db} dB`),
    ),
    h(
      "table",
      {},
      h(
        "tr",
        {},
        h("td"),
        h("th", { scope: "col" }, "Smallest distance left"),
        noisy &&
          h("th", { scope: "col" }, h("span", { class: "cross" }, "× "), `Wrong, of ${COUNT.format(tally.sent)}`),
      ),
      designs.map(row),
    ),
    h("p", {}, aboutTheFade(state, designs)),
  ];
}
