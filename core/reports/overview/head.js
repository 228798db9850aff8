// The top of the overview: the name, the figures, the sentence, λ, and what to show.

import { h, slider } from "./markup.js";
import { figuresOf } from "./state.js";
import { aboutOf, distance, figure, nameOf, sentenceOf } from "./words.js";

/** @param {string} text in which double asterisks mark the key words */
const emphasised = (text) => text.split("**").map((part, n) => h(n % 2 ? "b" : "span", {}, part));

/** @param {State} state */
function figuresRow({ scene, points, previous }) {
  const ours = figuresOf(points);
  /** @param {string} name @param {string} value @param {string[]} lines */
  const cell = (name, value, lines) =>
    h(
      "div",
      { title: scene.terms[name] },
      h("div", {}, `${name} `, h("strong", {}, value)),
      lines.map((line) => h("small", {}, ` ${line} `)),
    );
  /** @param {"med" | "mpd"} name @param {(value: number) => string} text @param {string} where */
  const least = (name, text, where) => {
    const others = Object.entries({ Beko: scene.beko?.points, previous });
    const beside = others.flatMap(([who, other]) => (other ? `${who} ${text(figuresOf(other)[name].value)}` : []));
    return cell(name.toUpperCase(), text(ours[name].value), [beside.join(", "), `counts in ${where}`]);
  };
  const diversity = cell("Diversity", `${ours.diversity} of ${scene.k}`, []);
  return h(
    "div",
    { class: "figures", role: "status" },
    least("med", distance, "AWGN"),
    least("mpd", figure, "fading"),
    diversity,
  );
}

/** The track takes the colour of each stop's region.
 * @param {State} state @param {Actions} actions */
function lambdaControl({ scene, lam, entry, moves, waiting }, actions) {
  const { stops } = scene;
  const [place, last] = [
    Math.max(
      0,
      stops.findIndex((stop) => stop.lam === lam),
    ),
    stops.length - 1,
  ];
  const track = stops.map(({ colour }, n) => `${colour} ${(100 * (n - 0.5)) / last}% ${(100 * (n + 0.5)) / last}%`);
  const { region, colour } = stops[place];
  const attributes = {
    max: last,
    value: place,
    style: `--track:linear-gradient(90deg,${track})`,
    "aria-label": "λ, weight on fading",
    "aria-valuetext": `${lam}`,
    onchange: actions.release,
  };
  const verdict = waiting
    ? "This design is computed when you let go."
    : !moves.length && !entry.source
      ? entry.verdict
      : "Move λ to go back to CCCP's own designs.";
  return h(
    "div",
    { class: "lambda" },
    h("span", { title: scene.terms.λ }, h("strong", {}, `λ = ${lam}`), h("small", {}, "weight on fading")),
    h(
      "div",
      {},
      slider(attributes, (stop) => actions.slide(stops[stop].lam)),
      h(
        "small",
        { title: region === "runaway" && scene.terms.Unbounded },
        region &&
          !moves.length &&
          !entry.source &&
          h("span", { class: "region", style: `--colour:${colour}` }, `${region}. `),
        verdict,
      ),
    ),
  );
}

/** @param {State} state @param {Actions} actions */
function toggles({ show, ebn0Db }, actions) {
  /** @param {"pairs" | "fade" | "noise"} what @param {string} text @param {boolean} on */
  const toggle = (what, text, on) =>
    h("button", { "aria-pressed": `${on}`, onclick: () => actions.toggle(what) }, text);
  return h(
    "div",
    { class: "toggles", role: "group", "aria-label": "Show" },
    "Show",
    toggle("pairs", "closest pairs", show === "pairs"),
    toggle("fade", "a fade", show === "fade"),
    toggle("noise", "noise", ebn0Db !== null),
  );
}

/** @param {State} state @param {Actions} actions */
export function head(state, actions) {
  const { scene } = state;
  const name = h(scene.challenge ? "h2" : "h1", {}, nameOf(state));
  return [
    h("div", { class: "top" }, h("div", { class: "name" }, name, h("small", {}, aboutOf(state))), figuresRow(state)),
    h("p", { class: "sentence", title: scene.terms["Gain over Beko"] }, emphasised(sentenceOf(state))),
    h(
      "div",
      { class: "controls" },
      scene.stops.length > 0 && lambdaControl(state, actions),
      !scene.headOnly && toggles(state, actions),
    ),
  ];
}
