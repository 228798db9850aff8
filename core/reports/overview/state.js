// What the user has done to a scene. Each function takes a state and returns the next one.

import { COINCIDE, faded, measure, moveTo, unitEnergy, withMoves } from "./geometry.js";
import { emptyTally, tellingEbn0 } from "./noise.js";

const FIRST_DEPTH_DB = 30;

/** @type {WeakMap<Points, Figures>} */
const measured = new WeakMap();

/** @param {Points} points */
export function figuresOf(points) {
  const figures = measured.get(points) ?? measure(points);
  measured.set(points, figures);
  return figures;
}

/** @param {State} state @param {Snapshot} snapshot @returns {State} */
function restored(state, { entry, lam, moves }) {
  const points = moves.length ? unitEnergy(withMoves(entry.points, moves)) : entry.points;
  return { ...state, entry, lam, moves, points, position: null, playing: false, tied: {}, tally: emptyTally() };
}

/** Whether two sets of points look the same.
 * @param {Points} a @param {Points} b */
export function alike(a, b) {
  const sameRow = (/** @type {number[]} */ row, /** @type {number} */ k) =>
    row.length === b[k].length && row.every((value, i) => Math.abs(value - b[k][i]) < 1e-5);
  return a.length === b.length && a.every(sameRow);
}

/** The state for a scene, which keeps what it can of the state before.
 * @param {Scene} scene @param {State} [before] @returns {State} */
export function opened(scene, before) {
  const { challenge, shown } = scene;
  /** @type {State} */
  const fresh = {
    scene,
    entry: shown,
    lam: scene.lam,
    moves: [],
    points: shown.points,
    past: [],
    previous: null,
    waiting: false,
    show: challenge ? (challenge.left ? "fade" : "pairs") : (before?.show ?? ""),
    tied: {},
    fade: { dimension: 0, depthDb: challenge?.left ? 40 : (before?.fade.depthDb ?? FIRST_DEPTH_DB) },
    ebn0Db: before?.ebn0Db ?? null,
    tally: emptyTally(),
    pointed: null,
    selected: 0,
    position: null,
    playing: false,
  };
  const snapshot = { entry: shown, lam: scene.lam, moves: scene.moves ?? [] };
  const next = restored(fresh, snapshot);
  if (before?.scene.k !== scene.k || before.scene.m !== scene.m) return next;
  const kept = { ...before, scene, waiting: false };
  if (alike(before.points, next.points)) return { ...kept, ...snapshot };
  // The same run comes again when the λ curve is ready, turned to match it.
  const sameRun = before.entry.name === shown.name && `${before.entry.med}` === `${shown.med}`;
  if (sameRun && !before.moves.length && !next.moves.length) return { ...restored(kept, snapshot), previous: null };
  const past = scene.live || shown.source ? before.past : []; // Undo also takes back Optimise from here
  return { ...restored(kept, snapshot), past, previous: before.scene.live ? before.previous : before.points };
}

/** Marks the beginning of a step that Undo takes back.
 * @param {State} state @returns {State} */
export function remembered(state) {
  return { ...state, past: [...state.past, { entry: state.entry, lam: state.lam, moves: state.moves }] };
}

/** `from` is the state in which the slider was first moved. Edits that λ would replace can be had back.
 * @param {State} state @param {number} lam @param {State} from @returns {State} */
export function atLambda(state, lam, from) {
  const { shown, entries, exact } = state.scene;
  const own = shown.lam === lam && !shown.source && !state.scene.live;
  const entry = own ? shown : entries.find((each) => each.lam === lam);
  if (!entry) return { ...state, lam, waiting: true };
  const past = from.moves.length || from.entry.source ? remembered(from).past : from.past;
  const previous = lam === from.lam ? from.previous : from.points;
  return { ...restored(state, { entry, lam, moves: [] }), past, previous, waiting: !own && !exact };
}

/** Puts a point at a place of the picture. Within `snap` of another point, it goes exactly onto that one.
 * @param {State} state @param {Move} wanted @param {number} snap @returns {State} */
export function withPointAt(state, wanted, snap) {
  const [point, dimension, x, y] = wanted;
  const [row, unscaled] = [state.points[dimension], withMoves(state.entry.points, state.moves)];
  let move = moveTo(unscaled, wanted);
  for (let i = 0; i < state.scene.m; i++) {
    if (i !== point && Math.hypot(row[2 * i] - x, row[2 * i + 1] - y) < snap) {
      move = [point, dimension, unscaled[dimension][2 * i], unscaled[dimension][2 * i + 1]];
    }
  }
  const moves = [...state.moves.filter(([i, k]) => i !== point || k !== dimension), move];
  const show = state.show || (state.moves.length ? "" : "pairs");
  return { ...restored(state, { ...state, moves }), show, previous: null };
}

/** After a reload the steps are gone, so the moves themselves are taken back one by one.
 * @param {State} state @returns {State} */
export function undone(state) {
  const snapshot = state.past.at(-1) ?? { ...state, moves: state.moves.slice(0, -1) };
  return { ...restored(state, snapshot), past: state.past.slice(0, -1), previous: null, waiting: false };
}

/** @param {State} state @returns {State} */
export function withoutMoves(state) {
  return restored(remembered(state), { ...state, moves: [] });
}

/** Noise is shown together with the fade, and the pairs without either.
 * @param {State} state @param {"pairs" | "fade" | "noise"} what @returns {State} */
export function toggled(state, what) {
  const still = { ...state, position: null, playing: false, tally: emptyTally() };
  if (what !== "noise") return { ...still, show: state.show === what ? "" : what, ebn0Db: null };
  if (state.ebn0Db !== null) return { ...still, ebn0Db: null };
  const left = measure(faded(state.points, state.fade.dimension, state.fade.depthDb)).med.value;
  return { ...still, show: "fade", ebn0Db: tellingEbn0(state.scene.m, left) };
}

/** @param {State} state */
export function coincide(state) {
  return figuresOf(state.points).med.value < COINCIDE;
}

/** The iteration and the points at the replay's position, which may lie between two frames.
 * @param {State} state */
export function replayed({ entry, position, points }) {
  if (position === null || !entry.replay) return { iteration: entry.med.length - 1, points };
  const { frames, iterations } = entry.replay;
  const [from, to] = [Math.floor(position), Math.ceil(position)];
  const mix = (/** @type {number} */ a, /** @type {number} */ b) => a + (b - a) * (position % 1);
  return {
    iteration: Math.round(mix(iterations[from], iterations[to])),
    points: frames[from].map((row, k) => row.map((value, i) => mix(value, frames[to][k][i]) / 1000)),
  };
}

/** Our design, and Beko's if there is one.
 * @param {State} state @returns {Drawn[]} */
export function drawnDesigns(state) {
  const { beko } = state.scene;
  const ours = { label: "This design", ...state.entry, points: state.points, placed: replayed(state).points };
  return [ours, ...(beko ? [{ label: "Beko", ...beko, placed: beko.points }] : [])].map((design) => {
    const fading = state.show === "fade";
    const placed = fading ? faded(design.placed, state.fade.dimension, state.fade.depthDb) : design.placed;
    return { ...design, placed, figures: figuresOf(design.points), left: fading ? measure(placed).med : null };
  });
}

/** The pair that is drawn, of those that tie, and its number among them.
 * @param {State} state @param {string} key @param {Least} least */
export function tiedPair(state, key, { pairs }) {
  const number = (((state.tied[key] ?? 0) % pairs.length) + pairs.length) % pairs.length;
  return { number, pair: pairs[number] };
}
