// The overview itself: it holds the state, draws it at once after every change, and tells its host what was done.

import { head } from "./head.js";
import { planeHandlers } from "./input.js";
import { h, patch } from "./markup.js";
import { transmit } from "./noise.js";
import { saveAs } from "./saving.js";
import { alike, atLambda, drawnDesigns, opened, remembered, toggled, undone, withoutMoves } from "./state.js";
import { body } from "./view.js";

const REPLAY_MS = 1800;
const [TICK_MS, SYMBOLS_A_TICK, MOST_SYMBOLS] = [80, 125, 100_000];

const prefersStill = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/** The width, and the height that the panels can have if the page is not scrolled, with `below` left under them.
 * @param {HTMLElement} root @param {number} below */
function roomIn(root, below) {
  const zoom = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  let top = (root.querySelector(".head") ?? root).getBoundingClientRect().bottom;
  for (let node = root.parentElement; node; node = node.parentElement) top += node.scrollTop;
  const height = Math.max(340, Math.min(640, 10 * Math.floor(((innerHeight - top) / zoom - 42 - below) / 10)));
  return { width: Math.floor(root.clientWidth / zoom), height, paper: getComputedStyle(root).outlineColor };
}

/** Returns the element, and the function that gives it a scene.
 * @param {(wish: Wish) => void} tell is called when the user has finished a change
 * @param {number} below the room that the host needs under the overview */
export function createOverview(tell, below) {
  const root = Object.assign(document.createElement("section"), { className: "conlab-overview" });
  /** @type {State} */
  let state;
  /** The state at the beginning of a gesture that is still going on, and a scene that arrived meanwhile.
   * @type {{from: State, headHeight: number, scene?: Scene} | null} */
  let gesture = null;
  let [room, playFrame] = [{ width: 0, height: 0, paper: "" }, 0];

  /** The head keeps its height during a gesture, or a longer sentence would move the points from under the finger.
   * @param {State} next */
  function set(next) {
    state = next;
    root.ariaLabel = state.scene.live ? "The run so far" : "Overview";
    const style = gesture ? `height:${gesture.headHeight}px` : undefined;
    const rest = state.scene.headOnly || !room.width ? [] : body(state, room.width, room.height, room.paper, actions);
    patch(root, [h("div", { class: "head", style }, head(state, actions)), ...rest]);
  }

  function fit() {
    const now = roomIn(root, below);
    if (!now.width || JSON.stringify(now) === JSON.stringify(room)) return;
    room = now;
    set(state);
  }

  function report(optimise = false) {
    const { lam, entry, moves, waiting } = state;
    tell({ lam, source: waiting ? "" : entry.source, moves: waiting ? [] : moves, optimise });
  }

  function hold() {
    gesture ??= { from: state, headHeight: root.children[0].getBoundingClientRect().height };
    return gesture.from;
  }

  function release() {
    if (!gesture) return;
    const { from, scene } = gesture;
    gesture = null;
    set(state);
    if (from.lam !== state.lam || from.points !== state.points) report();
    else if (scene) show(scene);
  }

  /** Time runs slowly at first, because the points move furthest in the first iterations. */
  function play() {
    const last = (state.entry.replay?.frames.length ?? 1) - 1;
    const began = performance.now() - REPLAY_MS * Math.sqrt((state.position ?? 0) / (last || 1));
    const step = () => {
      const part = (performance.now() - began) / REPLAY_MS;
      if (!state.playing) return;
      set({ ...state, position: part < 1 ? last * part ** 2 : null, playing: part < 1 });
      playFrame = requestAnimationFrame(step);
    };
    cancelAnimationFrame(playFrame);
    state = { ...state, playing: true, show: "", ebn0Db: null };
    step();
  }

  /** @param {(state: State) => State} change */
  const reported = (change) => () => {
    set(change(state));
    report();
  };

  /** @type {Actions} */
  const actions = {
    change: (changes) => set({ ...state, ...changes }),
    slide: (lam) => set(atLambda(state, lam, hold())),
    release,
    toggle: (what) => set(toggled(state, what)),
    undo: reported(undone),
    reset: reported(withoutMoves),
    optimise() {
      report(true);
      set({ ...remembered(state), show: "", ebn0Db: null });
    },
    play: () => (state.playing ? actions.change({ playing: false }) : play()),
    save(format) {
      root.querySelector("details")?.removeAttribute("open");
      saveAs(state, format);
    },
    plane: (design, dimension) => planeHandlers({ get: () => state, set, hold, release }, design, dimension),
  };

  /** A design that is new to the screen plays its convergence, unless the user is looking at something else.
   * @param {Scene} scene */
  function show(scene) {
    if (gesture && scene.k === state.scene.k && scene.m === state.scene.m) {
      gesture.scene = scene;
      return;
    }
    const before = state;
    gesture = null;
    set(opened(scene, before));
    fit();
    const fresh = !before || before.scene.live || !alike(before.points, state.points);
    const idle = !state.show && !state.moves.length && !scene.headOnly && !prefersStill();
    if (fresh && idle && state.entry.replay) play();
  }

  /** For a user who prefers less motion, the same symbols come in fewer and larger batches. */
  function sendSymbols() {
    const ticks = prefersStill() ? 12 : 1;
    setTimeout(sendSymbols, ticks * TICK_MS);
    if (!root.isConnected || !state || state.ebn0Db === null || state.scene.headOnly) return;
    const count = Math.min(ticks * SYMBOLS_A_TICK, MOST_SYMBOLS - state.tally.sent);
    const arriving = drawnDesigns(state).map((design) => design.placed);
    if (count) actions.change({ tally: transmit(state.tally, arriving, state.ebn0Db, count) });
  }

  sendSymbols();
  setInterval(() => root.isConnected && state && !gesture && fit(), 250);
  // A slider that is let go where it began fires no change, and a key may be let go after the focus has left.
  for (const kind of ["pointerup", "keyup", "blur"]) addEventListener(kind, () => setTimeout(release));
  return { root, show };
}
