// Writes an animated GIF (GIF89a), which every slide program plays.

/** @param {number} value */
const twoBytes = (value) => [value & 255, value >> 8];

/** Five bits of each of a pixel's red, green and blue.
 * @param {Uint8ClampedArray} rgba @param {number} at */
const shade = (rgba, at) => ((rgba[at] >> 3) << 10) | ((rgba[at + 1] >> 3) << 5) | (rgba[at + 2] >> 3);

/** The 255 commonest colours of a picture, and for any shade the nearest of them.
 * @param {Uint8ClampedArray} rgba */
function paletteOf(rgba) {
  const counts = new Uint32Array(1 << 15);
  for (let at = 0; at < rgba.length; at += 4) counts[shade(rgba, at)]++;
  const channels = (/** @type {number} */ value) =>
    [10, 5, 0].map((shift) => Math.round((((value >> shift) & 31) * 255) / 31));
  const colours = [...counts.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, 255)
    .map(channels);
  const found = new Int16Array(1 << 15).fill(-1);
  const indexOf = (/** @type {number} */ value) => {
    if (found[value] < 0) {
      const wanted = channels(value);
      const gaps = colours.map((colour) => Math.hypot(...colour.map((part, n) => part - wanted[n])));
      found[value] = gaps.indexOf(Math.min(...gaps));
    }
    return found[value];
  };
  return { colours, indexOf };
}

/** LZW with codes of 9 to 12 bits, in blocks of at most 255 bytes.
 * @param {Uint8Array} indices */
function compressed(indices) {
  const [CLEAR, END] = [256, 257];
  /** @type {number[]} */
  const bytes = [];
  /** @type {Map<number, number>} */
  const table = new Map();
  let [width, held, heldBits, prefix] = [9, 0, 0, indices[0]];
  const write = (/** @type {number} */ code) => {
    held |= code << heldBits;
    for (heldBits += width; heldBits >= 8; heldBits -= 8, held >>= 8) bytes.push(held & 255);
    if (code === CLEAR) width = 9;
    else if (END + 1 + table.size >= 1 << width && width < 12) width++;
  };
  write(CLEAR);
  for (let n = 1; n < indices.length; n++) {
    const key = (prefix << 8) | indices[n];
    const known = table.get(key);
    if (known === undefined) {
      write(prefix);
      if (END + 1 + table.size < 4096) table.set(key, END + 1 + table.size);
      else {
        write(CLEAR);
        table.clear();
      }
    }
    prefix = known ?? indices[n];
  }
  write(prefix);
  write(END);
  bytes.push(held & 255);
  const blocks = [8];
  for (let at = 0; at < bytes.length; at += 255)
    blocks.push(Math.min(255, bytes.length - at), ...bytes.slice(at, at + 255));
  return new Uint8Array([...blocks, 0]);
}

/** A looping animation whose colours are those of `sample`. A frame holds only the pixels that have changed.
 * @param {ImageData} sample */
export function animation({ data, width, height }) {
  const { colours, indexOf } = paletteOf(data);
  const text = (/** @type {string} */ words) => [...new TextEncoder().encode(words)];
  const size = [...twoBytes(width), ...twoBytes(height)];
  const loop = [0x21, 0xff, 11, ...text("NETSCAPE2.0"), 3, 1, 0, 0, 0];
  const parts = [new Uint8Array([...text("GIF89a"), ...size, 0xf7, 0, 0, ...colours.flat(), 0, 0, 0, ...loop])];
  const [UNCHANGED, onScreen] = [255, new Uint8Array(width * height).fill(255)];
  return {
    /** @param {ImageData} frame @param {number} milliseconds */
    add(frame, milliseconds) {
      const indices = onScreen.map((before, n) => {
        onScreen[n] = indexOf(shade(frame.data, 4 * n));
        return onScreen[n] === before ? UNCHANGED : onScreen[n];
      });
      const timing = [0x21, 0xf9, 4, 0b101, ...twoBytes(Math.round(milliseconds / 10)), UNCHANGED, 0];
      parts.push(new Uint8Array([...timing, 0x2c, 0, 0, 0, 0, ...size, 0]), compressed(indices));
    },
    file: () => new Blob([...parts, new Uint8Array([0x3b])], { type: "image/gif" }),
  };
}
