// The overview's formulas. They are those of core.analysis.metrics, against which they are tested.

/** Two coordinates this close count as the same, and the product distance skips them. */
export const COINCIDE = 1e-6;
/** Distances within this fraction of each other tie. */
const TIE = 1e-3;

/** The distance between two points in each dimension.
 * @param {Points} points @param {Pair} pair */
export function gapsOf(points, [i, j]) {
  return points.map((row) => Math.hypot(row[2 * i] - row[2 * j], row[2 * i + 1] - row[2 * j + 1]));
}

/** @param {Float64Array} values one for each pair, in the order 01, 02, … @param {number} m @returns {Least} */
function leastOf(values, m) {
  const value = values.reduce((least, each) => Math.min(least, each));
  const first = values.indexOf(value);
  /** @type {Pair[]} */
  const pairs = [];
  for (let i = 0, n = 0; i < m; i++) {
    for (let j = i + 1; j < m; j++, n++) {
      if (values[n] <= value * (1 + TIE)) pairs.splice(n === first ? 0 : pairs.length, 0, [i, j]);
    }
  }
  return { value, pairs };
}

/** MED = min √(Σ dₖ²) and MPD = min Π dₖ over the pairs, and the fewest dimensions in which a pair differs.
 * @param {Points} points @returns {Figures} */
export function measure(points) {
  const m = points[0].length / 2;
  const [sums, products] = [0, 1].map(() => new Float64Array((m * (m - 1)) / 2));
  let diversity = points.length;
  for (let i = 0, n = 0; i < m; i++) {
    for (let j = i + 1; j < m; j++, n++) {
      let [sum, product, apart] = [0, 1, 0];
      for (const row of points) {
        const square = (row[2 * i] - row[2 * j]) ** 2 + (row[2 * i + 1] - row[2 * j + 1]) ** 2;
        sum += square;
        if (square > COINCIDE ** 2) {
          product *= square;
          apart++;
        }
      }
      sums[n] = Math.sqrt(sum);
      products[n] = apart ? Math.sqrt(product) : 0;
      diversity = Math.min(diversity, apart);
    }
  }
  return { med: leastOf(sums, m), mpd: leastOf(products, m), diversity };
}

/** @param {Points} points */
function energyOf(points) {
  return points.reduce((total, row) => row.reduce((sum, value) => sum + value * value, total), 0);
}

/** The points after some moves, at their scale before.
 * @param {Points} points @param {Move[]} moves */
export function withMoves(points, moves) {
  const rows = points.map((row) => [...row]);
  for (const [point, dimension, x, y] of moves) rows[dimension].splice(2 * point, 2, x, y);
  return rows;
}

/** @param {Points} points */
export function unitEnergy(points) {
  const scale = Math.sqrt(points[0].length / 2 / energyOf(points)) || 0;
  return points.map((row) => row.map((value) => (value ? value * scale : 0)));
}

/** The move after which a point lies at x, y once the design is back at unit mean energy.
 * All other coordinates then shrink or grow by s, where s² · (their energy) + x² + y² = M.
 * @param {Points} points @param {Move} wanted @returns {Move} */
export function moveTo(points, [point, dimension, x, y]) {
  const m = points[0].length / 2;
  const others = energyOf(withMoves(points, [[point, dimension, 0, 0]]));
  const within = Math.min(1, Math.sqrt((0.95 * m) / (x * x + y * y)));
  const scale = others ? Math.sqrt((m - within ** 2 * (x * x + y * y)) / others) : 1;
  return [point, dimension, (within * x) / scale, (within * y) / scale];
}

/** The points as they arrive when one dimension has lost `depthDb` of its power.
 * @param {Points} points @param {number} dimension @param {number} depthDb */
export function faded(points, dimension, depthDb) {
  return points.map((row, k) => (k === dimension ? row.map((value) => value * 10 ** (-depthDb / 20)) : row));
}

/** N0 = 1 / (log2 M · Eb/N0).
 * @param {number} m @param {number} ebn0Db */
export function noisePower(m, ebn0Db) {
  return 1 / (Math.log2(m) * 10 ** (ebn0Db / 10));
}

/** The point nearest to one x, y in each dimension, which is the maximum-likelihood decision.
 * @param {Points} points @param {Points} at */
export function nearest(points, at) {
  let [best, least] = [0, Infinity];
  for (let i = 0; 2 * i < points[0].length; i++) {
    let sum = 0;
    for (let k = 0; k < at.length; k++) {
      sum += (points[k][2 * i] - at[k][0]) ** 2 + (points[k][2 * i + 1] - at[k][1]) ** 2;
    }
    if (sum < least) [best, least] = [i, sum];
  }
  return best;
}
