// Lays out the panels of charts.js to fill the window, and replays the run whenever the design changes.

import { add, curveChart, iterationChart, measureRem, plane, rem } from "./charts.js";

const PLANES_AT_ONCE = 3;
const REPLAY_MS = 1800;
const STACK_BELOW = 720; // pixels of width

// The height left in the window for the panels, if the page is not scrolled, above the player and buttons.
function freeHeight(root) {
  measureRem();
  let top = root.getBoundingClientRect().top;
  for (let node = root; node; node = node.parentElement) top += node.scrollTop;
  return Math.round(Math.max(17.5 * rem(), innerHeight - top - 6.2 * rem()));
}

function missing(parent, width, height, words) {
  add(parent, "div", { class: "missing", style: `width:${width}px;height:${height}px` }, words);
}

// Returns a function that shows any position along the frames, between two of them too.
function drawPanels(parent, view, width, height) {
  const { data, first } = view;
  const [k, m] = [data.frames[0].length, data.frames[0][0].length / 2];
  const [columns, stack] = [Math.min(k, PLANES_AT_ONCE), width < STACK_BELOW];
  const heading = 1.4 * rem() - 4;
  const size = Math.floor(stack ? Math.min(width / columns, 260) : Math.min(height / 2 - heading, (0.6 * width) / columns));
  const [left, right] = [add(parent, "div"), add(parent, "div")];
  const [ours, theirs] = [add(left, "div", { class: "row" }), add(left, "div", { class: "row" })];
  const moves = Array.from({ length: columns }, (_, column) => {
    const row = first + column;
    const panel = plane(ours, size, `Dimension ${row + 1}`, data.reach, m);
    if (data.previous) panel.rings(data.previous.planes[row]);
    if (data.beko.planes) plane(theirs, size, `Beko, dimension ${row + 1}`, data.reach, m).diamonds(data.beko.planes[row], data.bekoColour);
    return panel.dots(data.colour);
  });
  if (!data.beko.planes) missing(theirs, size * columns, size, data.beko);

  const wide = stack ? width : width - size * columns - 15;
  const [upper, lower] = stack ? [170, 260] : [Math.round(0.4 * height), Math.round(0.6 * height)];
  const charts = add(right, "div", { class: "row" });
  const lines = ["MED", "MPD"].map((name) => iterationChart(charts, Math.floor(wide / 2), upper, name, data));
  if (data.curve.points) curveChart(right, wide, lower, data, view.choose);
  else missing(right, wide, lower, data.curve);

  return (position) => {
    const [from, to, part] = [Math.floor(position), Math.ceil(position), position % 1];
    const mix = (a, b) => a + (b - a) * part;
    moves.forEach((move, column) => {
      const target = data.frames[to][first + column];
      move(data.frames[from][first + column].map((value, i) => mix(value, target[i])));
    });
    const iteration = mix(data.iterations[from], data.iterations[to]);
    for (const line of lines) line(iteration);
    return Math.round(iteration);
  };
}

function drawPager(parent, view) {
  const k = view.data.frames[0].length;
  if (k <= PLANES_AT_ONCE) return;
  const turn = (text, name, by) => {
    const first = Math.max(0, Math.min(k - PLANES_AT_ONCE, view.first + by));
    const button = add(parent, "button", { "aria-label": name }, text);
    button.disabled = first === view.first;
    button.onclick = () => {
      view.first = first;
      draw(view);
      view.root.querySelector(`[aria-label="${name}"]`).focus();
    };
  };
  turn("‹", "Earlier dimensions", -PLANES_AT_ONCE);
  add(parent, "span", {}, `Dimensions ${view.first + 1}–${view.first + PLANES_AT_ONCE} of ${k}`);
  turn("›", "Later dimensions", PLANES_AT_ONCE);
}

function draw(view) {
  const { root, data } = view;
  const [width, height, last] = [root.clientWidth, freeHeight(root), data.frames.length - 1];
  if (!width) return;
  view.size = `${width} ${height}`;
  view.first = Math.max(0, Math.min(view.first, data.frames[0].length - PLANES_AT_ONCE));
  root.replaceChildren();
  const show = drawPanels(add(root, "div", { class: "panels" }), view, width, height);
  const player = add(root, "div", { class: "player" });
  const button = add(player, "button", { style: "min-width:6em" });
  const slider = add(player, "input", { type: "range", min: 0, max: last, "aria-label": "Iteration" });
  const counter = add(player, "output", { "aria-live": "off" });
  button.hidden = slider.hidden = data.live;
  drawPager(player, view);
  const about = "The picture is rotated, reflected and reordered to match the previous one, which changes no distance.";
  if (data.previous) add(player, "span", { class: "legend", title: about }, "◯ Previous design");
  view.show = () => {
    counter.textContent = `Iteration ${show(view.position)}${data.live ? "" : ` of ${data.iterations[last]}`}`;
    slider.value = view.position;
    button.textContent = view.playing ? "Pause" : view.position < last ? "▶ Play" : "▶ Replay";
  };
  button.onclick = () => (view.playing ? rest(view, Math.round(view.position)) : play(view, view.position < last ? view.position : 0));
  slider.oninput = () => rest(view, slider.valueAsNumber);
  view.show();
}

function rest(view, position) {
  cancelAnimationFrame(view.playing);
  Object.assign(view, { playing: 0, position });
  view.show?.();
}

// Time runs slowly at first, because the points move furthest in the first iterations.
function play(view, from) {
  const last = view.data.frames.length - 1;
  const began = performance.now() - REPLAY_MS * Math.sqrt(from / (last || 1));
  const step = () => {
    const part = (performance.now() - began) / REPLAY_MS;
    if (part >= 1 || !view.root.isConnected) return rest(view, last);
    Object.assign(view, { position: last * part ** 2, playing: requestAnimationFrame(step) });
    view.show?.();
  };
  cancelAnimationFrame(view.playing);
  step();
}

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".conlab-overview") ?? add(parentElement, "div", { class: "conlab-overview", role: "figure" });
  if (!root.view) {
    root.view = { root, first: 0 };
    const timer = setInterval(() => {
      if (!root.isConnected) return clearInterval(timer);
      if (root.view.size !== `${root.clientWidth} ${freeHeight(root)}`) draw(root.view);
    }, 250);
  }
  const { view } = root;
  const [text, run] = [JSON.stringify(data), JSON.stringify([data.name, data.med, data.mpd])];
  view.choose = (lambda) => setTriggerValue("clicked", [lambda]);
  if (text === view.text) return;
  const fresh = run !== view.run;
  Object.assign(view, { data, text, run, show: null });
  root.ariaLabel = data.name;
  if (fresh) rest(view, data.frames.length - 1);
  draw(view);
  if (fresh && !data.live && !matchMedia("(prefers-reduced-motion: reduce)").matches) play(view, 0);
}
