// Pointing at points and moving them, by mouse, touch and keyboard.

import { nearest } from "./geometry.js";
import { HEADING } from "./layout.js";
import { MARGIN } from "./planes.js";
import { drawnDesigns, remembered, withPointAt } from "./state.js";

// In pixels: how near a point counts as on it, how far a drag must go to begin, and where it snaps to a point.
const [MOUSE_REACH, FINGER_REACH, SLACK, SNAP] = [12, 24, 3, 3];
const KEY_STEP = 0.02;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** @type {Record<string, number>} */
const NEXT_POINT = { Enter: 1, " ": 1, PageDown: 1, PageUp: -1 };

/**
 * @typedef {object} Store
 * @property {() => State} get
 * @property {(state: State) => void} set
 * @property {() => void} hold a gesture begins, during which the scene must not be replaced
 * @property {() => void} release it has ended
 */

/** Where a pointer is in the complex plane, and the length of one pixel there.
 * @param {SVGSVGElement} svg @param {{clientX: number, clientY: number}} pointer @param {number} reach */
function inPlane(svg, { clientX, clientY }, reach) {
  const [bounds, { width }] = [svg.getBoundingClientRect(), svg.viewBox.baseVal];
  const [zoom, half] = [bounds.width / width, width / 2 - MARGIN];
  const pixel = reach / half / zoom;
  const [x, y] = [clientX - bounds.left - (width / 2) * zoom, bounds.top + (HEADING + half) * zoom - clientY];
  return { x: x * pixel, y: y * pixel, pixel };
}

/** The handlers of one plane.
 * @param {Store} store @param {number} design 0 for ours, which alone can be moved @param {number} dimension */
export function planeHandlers({ get, set, hold, release }, design, dimension) {
  const movable = () => !design && !get().scene.live && !get().waiting;
  const within = (/** @type {number} */ value) => Math.max(-get().scene.reach, Math.min(get().scene.reach, value));

  /** @param {Event} event @param {{clientX: number, clientY: number}} pointer @param {boolean} finger */
  function pointAt({ currentTarget, target }, pointer, finger) {
    const { x, y, pixel } = inPlane(/** @type {SVGSVGElement} */ (currentTarget), pointer, get().scene.reach);
    const row = drawnDesigns(get())[design].placed[dimension];
    const away = (/** @type {number} */ i) => Math.hypot(row[2 * i] - x, row[2 * i + 1] - y) / pixel;
    const [closest, top] = [nearest([row], [[x, y]]), Number(Object(target).dataset?.point ?? Number.NaN)];
    const point = away(top) <= away(closest) + 0.01 ? top : closest;
    return away(point) <= (finger ? FINGER_REACH : MOUSE_REACH) ? point : null;
  }

  /** @param {number | null} point */
  function mark(point) {
    const { pointed } = get();
    if (point === null ? pointed : pointed?.point !== point || pointed.design !== design) {
      set({ ...get(), pointed: point === null ? null : { design, point } });
    }
  }

  /** The point follows the pointer's way from where it was taken, so in a faded dimension it moves as sent.
   * @param {PointerEvent} down @param {SVGSVGElement} svg @param {number} point */
  function drag(down, svg, point) {
    const [x, y] = get().points[dimension].slice(2 * point);
    const { pixel } = inPlane(svg, down, get().scene.reach);
    const ended = new AbortController();
    let moved = false;
    const follow = (/** @type {PointerEvent} */ event) => {
      const [right, up] = [event.clientX - down.clientX, down.clientY - event.clientY];
      if (event.pointerId !== down.pointerId || (!moved && Math.hypot(right, up) < SLACK)) return;
      const state = moved ? get() : remembered(get());
      moved = true;
      set(withPointAt(state, [point, dimension, within(x + right * pixel), within(y + up * pixel)], SNAP * pixel));
    };
    const end = () => {
      ended.abort();
      release();
    };
    hold();
    addEventListener("pointermove", follow, { signal: ended.signal });
    for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, end, { signal: ended.signal });
  }

  /** @param {EventTarget | null} svg @param {number} point */
  const focus = (svg, point) => Object(svg).querySelector(`[data-point="${point}"]`)?.focus({ preventScroll: true });

  return {
    tabindex: -1, // or the listeners for the focus would make the plane itself a Tab stop
    /** @param {PointerEvent} event */
    onpointermove: (event) => event.buttons || mark(pointAt(event, event, false)),
    /** @param {PointerEvent} event */
    onpointerleave: (event) => event.buttons || event.pointerType === "touch" || mark(null),
    /** @param {PointerEvent} event */
    onpointerdown(event) {
      const point = event.button || !event.isPrimary ? null : pointAt(event, event, event.pointerType === "touch");
      mark(point);
      if (point === null || !movable()) return;
      event.preventDefault();
      set({ ...get(), selected: point, position: null, playing: false });
      focus(event.currentTarget, point);
      drag(event, /** @type {SVGSVGElement} */ (event.currentTarget), point);
    },
    /** A finger on a point drags it, and a finger anywhere else scrolls the page.
     * @param {TouchEvent} event */
    ontouchstart(event) {
      if (movable() && pointAt(event, event.touches[0], true) !== null) event.preventDefault();
    },
    /** @param {FocusEvent} event */
    onfocusin({ target }) {
      const point = Number(Object(target).dataset.point);
      if (point >= 0) set({ ...get(), selected: point, pointed: { design, point } });
    },
    onfocusout: () => queueMicrotask(() => document.activeElement?.matches("[data-point]") || mark(null)),
    /** @param {KeyboardEvent} event */
    onkeydown(event) {
      const [state, arrow, next] = [get(), ARROWS[event.key], NEXT_POINT[event.key]];
      if (!movable() || !(arrow || next) || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const [point, { m }] = [Number(Object(event.target).dataset.point), state.scene];
      if (next) return focus(event.currentTarget, (point + m + (event.shiftKey ? -next : next)) % m);
      const step = event.shiftKey ? 5 * KEY_STEP : KEY_STEP;
      const [x, y] = arrow.map((way, axis) => within(state.points[dimension][2 * point + axis] + way * step));
      hold();
      set(withPointAt(event.repeat ? state : remembered(state), [point, dimension, x, y], 0.45 * KEY_STEP));
    },
    onkeyup: release,
  };
}
