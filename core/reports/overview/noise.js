// Sends random symbols through the fade and the noise. Both designs get the same symbols and the same noise.

import { nearest, noisePower } from "./geometry.js";

const SAMPLES_SHOWN = 500;

/** @returns {Tally} */
export function emptyTally() {
  return { sent: 0, wrong: [0, 0], latest: [[], []] };
}

/** A sample of CN(0, power), as x, y.
 * @param {number} power @param {() => number} random */
function complexNoise(power, random) {
  const [radius, angle] = [Math.sqrt(-power * Math.log(1 - random())), 2 * Math.PI * random()];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

/** The tally after `count` more symbols. `designs` holds each design's points as they arrive.
 * @param {Tally} tally @param {Points[]} designs @param {number} ebn0Db @param {number} count @returns {Tally} */
export function transmit(tally, designs, ebn0Db, count, random = Math.random) {
  const m = designs[0][0].length / 2;
  const [wrong, latest] = [[...tally.wrong], tally.latest.map((samples) => [...samples])];
  for (let symbol = 0; symbol < count; symbol++) {
    const sent = Math.floor(random() * m);
    const noise = designs[0].map(() => complexNoise(noisePower(m, ebn0Db), random));
    for (const [design, points] of designs.entries()) {
      const at = points.map((row, k) => [row[2 * sent] + noise[k][0], row[2 * sent + 1] + noise[k][1]]);
      const mistaken = nearest(points, at) !== sent;
      if (mistaken) wrong[design]++;
      latest[design].push({ at, wrong: mistaken });
    }
  }
  return { sent: tally.sent + count, wrong, latest: latest.map((samples) => samples.slice(-SAMPLES_SHOWN)) };
}

/** A whole Eb/N0 in dB at which two points this far apart are confused about once in 500 symbols.
 * @param {number} m @param {number} distance */
export function tellingEbn0(m, distance) {
  const power = 2 * (distance / 5.8) ** 2;
  return Math.max(0, Math.min(40, Math.round(10 * Math.log10(noisePower(m, 0) / power))));
}
