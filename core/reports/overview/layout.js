// Where the panels go, on screen and in a saved picture. Lengths are in sixteenths of a rem.

/** The room for a panel's title. */
export const HEADING = 20;
const NARROW = 700;
const GAP = 16;

/** @param {number} x @param {number} y @param {number} width @param {number} height @returns {Box} */
const box = (x, y, width, height) => ({ x, y, width, height });

/** The planes of our design and of Beko's, each in rows of `columns`, and the height of them all.
 * @param {number} k @param {number} columns @param {number} size */
function planeRows(k, columns, size) {
  const each = Math.ceil(k / columns) * (size + HEADING);
  const place = (/** @type {number} */ design, /** @type {number} */ n) =>
    box((n % columns) * size, design * each + Math.floor(n / columns) * (size + HEADING), size, size + HEADING);
  return { planes: [0, 1].map((design) => Array.from({ length: k }, (_, n) => place(design, n))), below: 2 * each };
}

/** The planes, `upper` for the convergence or a card, and `lower` for the λ curve. The charts lie beside the
 * planes if those can still be large enough, and otherwise below them. A card never moves the planes.
 * @param {Scene} scene @param {number} width @param {number} height the room in the window @param {boolean} card
 * @returns {{planes: Box[][], upper: Box, lower: Box | null, height: number}} */
export function arrange({ k, challenge }, width, height, card) {
  if (width < NARROW) {
    const { planes, below } = planeRows(k, Math.min(k, 3), Math.floor(Math.min(width / Math.min(k, 3), 240)));
    const upper = box(0, below, width, card ? 235 : 150);
    return { planes, upper, lower: box(0, below + upper.height, width, 230), height: below + upper.height + 230 };
  }
  if (challenge && width > 1000) {
    // A lesson has little height, so all its planes stand in one row.
    const size = Math.floor(Math.min((width - 360) / (2 * k), height));
    const planes = [0, 1].map((design) =>
      Array.from({ length: k }, (_, n) => box((design * k + n) * size, 0, size, size + HEADING)),
    );
    const left = 2 * k * size + GAP;
    return { planes, upper: box(left, 0, width - left, size + HEADING), lower: null, height: size + HEADING };
  }
  if ((0.63 * width) / k >= 120) {
    const size = Math.floor(Math.min(height / 2 - HEADING, (0.63 * width) / k));
    const [left, top] = [k * size + GAP, Math.max(185, Math.round(0.42 * height))];
    const [upper, lower] = [box(left, 0, width - left, top), box(left, top, width - left, height - top)];
    return { planes: planeRows(k, k, size).planes, upper, lower, height };
  }
  const columns = Math.min(k, Math.floor(width / 80));
  const { planes, below } = planeRows(k, columns, Math.floor(Math.min(width / columns, 170)));
  const [half, rest] = [Math.floor(width / 2), Math.max(170, height - below)];
  return { planes, upper: box(0, below, half - GAP, rest), lower: box(half, below, half, rest), height: below + rest };
}

/** The attributes that make an svg element as large as its box, in the units of the box.
 * @param {Box} place */
export function svgIn({ x, y, width, height }) {
  return { x, y, width, height, viewBox: `0 0 ${width} ${height}`, fill: "currentColor", "font-size": 13 };
}
