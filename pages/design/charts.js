// The panels of the overview, as SVG. Each function that returns `show` can be moved to any iteration.

const GREY = "#8A8A8A";

export function add(parent, tag, attributes = {}, text = "") {
  const drawing = tag === "svg" || parent instanceof SVGElement;
  const node = drawing ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  set(node, attributes).textContent = text;
  return parent.appendChild(node);
}

function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

const diamond = (x, y, r) => `M${x - r},${y}L${x},${y - r}L${x + r},${y}L${x},${y + r}Z`;
// Asking for a style in the middle of drawing makes the browser work out all of them again, so it is kept.
let fontSize = 16;
export const rem = () => fontSize;
export const measureRem = () => (fontSize = parseFloat(getComputedStyle(document.documentElement).fontSize));
const short = (value) => (value && Math.abs(value) < 1e-3 ? value.toExponential(1) : `${+value.toPrecision(4)}`);

function ticks(low, high, most, least = 0) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = Math.max(least, power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= most) ?? 10));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

// A titled chart with a grid. Returns its SVG, its inner box, and the maps from values to pixels.
function axes(parent, width, height, title, /** @type {number[]} */ [x0, x1], /** @type {number[]} */ [y0, y1], xTitle, yTitle = "", leastStep = 0) {
  const svg = add(parent, "svg", { width, height, role: "img", "aria-label": title });
  const [unit, across] = [rem(), ticks(y0, y1, height / 45)];
  const left = (0.6 + 0.4 * Math.max(...across.map((value) => short(value).length)) + (yTitle ? 1.1 : 0)) * unit;
  const box = { left, right: width - 10, top: 1.4 * unit, bottom: height - 2.1 * unit };
  const x = (value) => box.left + ((value - x0) / (x1 - x0)) * (box.right - box.left);
  const y = (value) => box.bottom - ((value - y0) / (y1 - y0)) * (box.bottom - box.top);
  const middle = { "text-anchor": "middle" };
  for (const value of ticks(x0, x1, width / 55, leastStep)) {
    add(svg, "path", { class: "grid", d: `M${x(value)},${box.top}V${box.bottom}` });
    add(svg, "text", { class: "tick", x: x(value), y: box.bottom + 0.85 * unit, ...middle }, short(value));
  }
  for (const value of across) {
    add(svg, "path", { class: "grid", d: `M${box.left},${y(value)}H${box.right}` });
    add(svg, "text", { class: "tick", x: box.left - 4, y: y(value) + 4, "text-anchor": "end" }, short(value));
  }
  add(svg, "text", { class: "heading", x: 4, y: 0.95 * unit }, title);
  add(svg, "text", { x: (box.left + box.right) / 2, y: height - 0.3 * unit, ...middle }, xTitle);
  add(svg, "text", { transform: `translate(${0.8 * unit},${(box.top + box.bottom) / 2}) rotate(-90)`, ...middle }, yTitle);
  return { svg, box, x, y };
}

// One dimension's complex plane. Coordinates come as x, y, x, y, … in thousandths.
export function plane(parent, size, title, reach, count) {
  const top = 1.4 * rem();
  const svg = add(parent, "svg", { width: size, height: size + top - 4, role: "img", "aria-label": title });
  const half = size / 2 - 4;
  const [x, y] = [(value) => size / 2 + (value / reach) * half, (value) => top + half - (value / reach) * half];
  add(svg, "text", { class: "heading", x: 4, y: 0.95 * rem() }, title);
  add(svg, "path", { class: "grid", d: `M4,${top}h${2 * half}v${2 * half}H4ZM4,${y(0)}h${2 * half}M${x(0)},${top}v${2 * half}` });
  const mark = 1000 * 2 ** Math.floor(Math.log2(reach / 1050));
  add(svg, "path", { class: "grid", d: `M${x(mark)},${y(0) - 4}v8M${x(0) - 4},${y(mark)}h8` });
  add(svg, "text", { class: "tick", x: x(mark), y: y(0) + 15, "text-anchor": "middle" }, `${mark / 1000}`);
  add(svg, "text", { class: "tick", x: x(0) + 6, y: y(mark) + 4 }, `${mark === 1000 ? "" : mark / 1000}j`);
  const radius = Math.max(1.8, Math.min(size / 36, size / 9 / Math.sqrt(count)));
  const each = (row, draw) => Array.from({ length: count }, (_, i) => draw(x(row[2 * i]), y(row[2 * i + 1]), i));
  const within = (value) => Math.max(-reach, Math.min(reach, value));
  return {
    rings: (row) => each(row, (cx, cy) => add(svg, "circle", { class: "previous", cx, cy, r: radius + 2, fill: "none", stroke: GREY })),
    diamonds: (row, fill) => each(row, (cx, cy) => add(svg, "path", { class: "beko", d: diamond(cx, cy, radius * 1.2), fill })),
    dots(fill) {
      const dots = each([], () => add(svg, "circle", { class: "point", r: radius, fill }));
      for (const [i, dot] of dots.entries()) add(dot, "title", {}, `Point ${i}`);
      return (row) => each(row.map(within), (cx, cy, i) => set(dots[i], { cx, cy }));
    },
  };
}

export function iterationChart(parent, width, height, name, data) {
  const [values, beko] = [data[name.toLowerCase()], data.beko[name.toLowerCase()]];
  const [last, highest] = [values.length - 1, Math.max(...values, beko ?? 0) || 1];
  const { svg, box, x, y } = axes(parent, width, height, `${name} by iteration`, [0, last || 1], [0, 1.15 * highest], "Iteration", "", 1);
  const line = add(svg, "path", { class: "progress", fill: "none", stroke: data.colour, "stroke-width": 3 });
  if (beko !== undefined) {
    add(svg, "path", { class: "beko", d: `M${box.left},${y(beko)}H${box.right}`, stroke: data.bekoColour, "stroke-width": 2, "stroke-dasharray": "6 5" });
    const below = beko < values[last] * 1.01 && y(beko) < box.bottom - 18;
    add(svg, "text", { x: box.right - 8, y: y(beko) + (below ? 17 : -6), "text-anchor": "end" }, "Beko");
  }
  const dot = add(svg, "circle", { r: 4.5, fill: data.colour });
  return (iteration) => {
    const done = Math.round(iteration);
    set(line, { d: `M${values.slice(0, done + 1).map((value, q) => `${x(q)},${y(value)}`).join("L")}` });
    set(dot, { cx: x(done), cy: y(values[done]) });
  };
}

// Writes a label beside a marker, on the first side where it covers nothing, or else leaves it out.
function labeller(svg, box, /** @type {number[][]} */ markers) {
  const taken = markers.map(([x, y, r]) => [x - r, y - r, x + r, y + r]);
  return (x, y, gap, text, attributes = {}) => {
    const [w, h] = [text.length * 0.21 * rem() + 1, 0.4 * rem()];
    for (const [across, up] of [[0, -1], [0, 1], [1, 0], [-1, 0], [0.8, -0.8], [-0.8, -0.8], [-0.8, 0.8], [0.8, 0.8]]) {
      const [cx, cy] = [x + across * (gap + w), y + up * (gap + h)];
      const [a, b, c, d] = [cx - w, cy - h, cx + w, cy + h];
      if (a < box.left || c > box.right + 10 || b < box.top || d > box.bottom) continue;
      if (taken.some(([e, f, g, i]) => a < g && e < c && b < i && f < d)) continue;
      taken.push([a, b, c, d]);
      return add(svg, "text", { x: cx, y: cy + 4, "text-anchor": "middle", ...attributes }, text);
    }
  };
}

export function curveChart(parent, width, height, data, choose) {
  const { points, remark, clickable } = data.curve;
  const now = { med: data.med.at(-1), mpd: data.mpd.at(-1) };
  const marks = [data.live ? null : now, data.beko, data.previous].map((mark) => (mark?.med ? mark : null));
  const range = (name, room) => {
    const values = [...points, ...marks.filter(Boolean)].map((point) => point[name]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const margin = Math.max(room * (high - low), 0.01 * high);
    return [Math.max(-0.04 * high, low - margin), high + margin];
  };
  const title = `CCCP at each λ${remark ? ` (${remark})` : ""}`;
  const { svg, box, x, y } = axes(parent, width, height, title, range("med", 0.1), range("mpd", 0.2), "MED", "MPD");
  svg.classList.add("curve");
  const at = (point) => [x(point.med), y(point.mpd)];
  for (const [i, point] of points.slice(1).entries()) add(svg, "path", { d: `M${at(points[i])}L${at(point)}`, stroke: point.colour, "stroke-width": 2, opacity: 0.6 });
  const [ours, beko, previous] = marks.map((mark) => mark && at(mark));
  if (previous) add(svg, "circle", { cx: previous[0], cy: previous[1], r: 9, fill: "none", stroke: GREY, "stroke-width": 1.5 });
  if (ours) add(svg, "circle", { class: "now", cx: ours[0], cy: ours[1], r: 7.5, fill: data.colour });
  if (beko) add(svg, "path", { class: "beko", d: diamond(beko[0], beko[1], 7), fill: data.bekoColour });
  for (const point of points) {
    const look = { fill: point.colour, stroke: "transparent", "stroke-width": 8, class: clickable ? "stop" : "" };
    const dot = add(svg, "circle", { cx: x(point.med), cy: y(point.mpd), r: 3.5, ...look });
    add(dot, "title", {}, `λ = ${point.label} (${point.region}): MED ${short(point.med)}, MPD ${short(point.mpd)}`);
    if (clickable) dot.onclick = () => choose(point.lam);
  }
  const large = [ours, beko].filter(Boolean).map((place) => [...place, 7]);
  const line = points.slice(1).flatMap((point, i) => {
    const [[ax, ay], [bx, by]] = [at(points[i]), at(point)];
    return Array.from({ length: 24 }, (_, step) => [ax + ((bx - ax) * step) / 24, ay + ((by - ay) * step) / 24, 0]);
  });
  const label = labeller(svg, box, [...points.map((point) => [...at(point), 3]), ...large, ...line]);
  if (ours) label(ours[0], ours[1], 10, "This design", { "font-weight": 600 });
  if (beko) label(beko[0], beko[1], 9, "Beko", { "font-weight": 600 });
  for (const point of points) label(x(point.med), y(point.mpd), 5, point.label, { class: "tick" });
}
