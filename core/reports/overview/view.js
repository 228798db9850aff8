// The panels and the buttons under them.

import { fadeCard, pairsCard } from "./cards.js";
import { convergence, curveChart } from "./charts.js";
import { arrange } from "./layout.js";
import { h, slider } from "./markup.js";
import { plane } from "./planes.js";
import { coincide, drawnDesigns, replayed } from "./state.js";

/** Each panel with its place. Without `actions` there are only pictures, and no cards or remarks.
 * @param {State} state @param {number} width @param {number} height @param {string} paper @param {Actions} [actions] */
export function panels(state, width, height, paper, actions) {
  const { scene, show } = state;
  const card = actions && show && (show === "pairs" ? pairsCard : fadeCard);
  const [layout, designs] = [arrange(scene, width, height, Boolean(card)), drawnDesigns(state)];
  /** @type {[Box, Child][]} */
  const placed = designs.flatMap((design, number) =>
    layout.planes[number].map(
      (place, k) => /** @type {[Box, Child]} */ ([place, plane(state, design, number, k, place, paper, actions)]),
    ),
  );
  const remark = (/** @type {string} */ words) => (actions ? h("p", { class: "missing" }, words) : null);
  if (!scene.beko) {
    const [first] = layout.planes[1];
    placed.push([
      { ...first, width: Math.max(...layout.planes[1].map((place) => place.x + place.width)) },
      remark(scene.aboutBeko),
    ]);
  }
  const curve = layout.lower ?? (card ? null : layout.upper);
  if (curve)
    placed.push([curve, scene.marks.length ? curveChart(state, curve, paper, actions) : remark(scene.aboutCurve)]);
  if (card) {
    const region = {
      class: "card",
      role: "group",
      tabindex: 0,
      "aria-label": show === "pairs" ? "Closest pairs" : "Fade and noise",
    };
    placed.push([layout.upper, h("div", region, card(state, designs, actions))]);
  } else if (state.entry.med.length > 1) placed.push(...convergence(state, layout.upper));
  else if (layout.lower)
    placed.push([layout.upper, remark("No run is kept with this design, so there is no convergence to show.")]);
  return { placed, height: layout.height };
}

/** @param {State} state @param {Actions} actions */
function player(state, actions) {
  const { entry, position, playing } = state;
  const last = (entry.replay?.frames.length ?? 1) - 1;
  const counter = `Iteration ${replayed(state).iteration}`;
  if (state.scene.live) return [h("span", {}, counter)];
  if (entry.med.length < 2 || state.moves.length) return [];
  const seek = (/** @type {number} */ frame) =>
    actions.change({ position: frame < last ? frame : null, playing: false });
  const about = { "aria-label": "Iteration", "aria-valuetext": counter, disabled: !last };
  return [
    h(
      "button",
      { class: "play", disabled: !last, onclick: actions.play },
      playing ? "Pause" : position === null ? "▶ Replay" : "▶ Play",
    ),
    slider({ ...about, max: last || 1, value: Math.round(position ?? (last || 1)) }, seek),
    h("span", { class: "counter" }, `${counter} of ${entry.med.length - 1}`),
  ];
}

/** The buttons for editing appear with the first move. Until then one hint stands in their place.
 * @param {State} state @param {Actions} actions */
function editing(state, actions) {
  const { moves, past, scene } = state;
  if (scene.live) return [];
  if (!moves.length && !past.length) {
    const legend = state.previous && !state.show && h("small", {}, "◯ Previous design");
    return [legend, h("span", { class: "hint" }, "Drag a point to change it.")];
  }
  const optimise = {
    disabled: !moves.length || coincide(state),
    title: `Run ${scene.optimiser} from these points.`,
    onclick: actions.optimise,
  };
  return [
    h("button", { onclick: actions.undo }, "Undo"),
    h("button", { disabled: !moves.length, onclick: actions.reset }, "Reset"),
    Boolean(scene.optimiser) && h("button", { class: "main", ...optimise }, "Optimise from here"),
  ];
}

/** @param {State} state @param {Actions} actions */
function savingMenu({ entry, moves }, actions) {
  const formats = { png: "PNG", svg: "SVG", gif: "Convergence, as an animated GIF" };
  const item = (/** @type {string[]} */ [format, text]) =>
    h(
      "button",
      { disabled: format === "gif" && (!entry.replay || moves.length > 0), onclick: () => actions.save(format) },
      text,
    );
  return h("details", {}, h("summary", {}, "Save picture"), h("div", {}, Object.entries(formats).map(item)));
}

/** @param {number} length */
const rem = (length) => `${length / 16}rem`;

/** @param {State} state @param {number} width @param {number} height @param {string} paper @param {Actions} actions */
export function body(state, width, height, paper, actions) {
  const laid = panels(state, width, height, paper, actions);
  const boxes = laid.placed.map(([{ x, y, width, height }, panel]) =>
    h("div", { style: `left:${rem(x)};top:${rem(y)};width:${rem(width)};height:${rem(height)}` }, panel),
  );
  return [
    h("div", { class: state.waiting ? "panels waiting" : "panels", style: `height:${rem(laid.height)}` }, boxes),
    h(
      "div",
      { class: "foot" },
      h("div", { class: "player" }, player(state, actions)),
      h("div", {}, editing(state, actions)),
      !state.scene.live && savingMenu(state, actions),
    ),
  ];
}
