// The overview as a file for a report or a slide: dark on white, whatever the theme and the window.

import { animation } from "./gif.js";
import { h, patch } from "./markup.js";
import { figuresOf } from "./state.js";
import { panels } from "./view.js";
import { distance, figure, nameOf, sentenceOf } from "./words.js";

const [PICTURE_WIDTH, PICTURE_TOP, PICTURE_EDGE] = [1080, 66, 16];
const ANIMATION_FRAMES = 36;

/** The design's name, with its size if the name does not give that.
 * @param {State} state */
function sizedName(state) {
  const [name, size] = [nameOf(state), `(${state.scene.k},${state.scene.m})`];
  return name.includes(size) ? name : `${name} ${size}`;
}

/** @param {State} state */
function svgText(state) {
  const laid = panels({ ...state, pointed: null, previous: null }, PICTURE_WIDTH - 2 * PICTURE_EDGE, 490, "white");
  const [width, height] = [PICTURE_WIDTH, PICTURE_TOP + laid.height + PICTURE_EDGE];
  const { med, mpd } = figuresOf(state.points);
  const page = {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    color: "#1A1C24",
    fill: "#1A1C24",
    "font-family": "sans-serif",
  };
  const holder = document.createElement("div");
  patch(holder, [
    h(
      "svg",
      page,
      h("rect", { width, height, fill: "white" }),
      h(
        "text",
        { x: 20, y: 30, "font-size": 20, "font-weight": 700 },
        `${sizedName(state)}: MED ${distance(med.value)}, MPD ${figure(mpd.value)}`,
      ),
      h("text", { x: 20, y: 53, "font-size": 14 }, sentenceOf(state).replaceAll("**", "")),
      h(
        "g",
        { transform: `translate(${PICTURE_EDGE},${PICTURE_TOP})` },
        laid.placed.map(([, panel]) => panel),
      ),
    ),
  ]);
  return new XMLSerializer().serializeToString(holder.children[0]);
}

/** @param {State} state @param {number} zoom */
async function painted(state, zoom) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(state))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(zoom * image.width, zoom * image.height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
    canvas.getContext("2d", { willReadFrequently: true })
  );
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return { canvas, pixels: () => context.getImageData(0, 0, canvas.width, canvas.height) };
}

/** @param {State} state */
async function convergenceFile(state) {
  const [last, plain] = [
    (state.entry.replay?.frames.length ?? 1) - 1,
    { ...state, show: /** @type {""} */ (""), ebn0Db: null },
  ];
  const final = (await painted({ ...plain, position: null }, 1)).pixels();
  const gif = animation(final);
  for (let frame = 0; frame < ANIMATION_FRAMES; frame++) {
    const position = last * (frame / ANIMATION_FRAMES) ** 2;
    gif.add((await painted({ ...plain, position }, 1)).pixels(), frame ? 80 : 700);
  }
  gif.add(final, 2500);
  return gif.file();
}

/** @type {Record<string, (state: State) => Promise<Blob>>} */
const WRITERS = {
  svg: async (state) => new Blob([svgText(state)], { type: "image/svg+xml" }),
  png: async (state) => (await painted(state, 2)).canvas.convertToBlob(),
  gif: convergenceFile,
};

/** The file is named as the design is, which gives its size and λ.
 * @param {State} state @param {string} format */
export async function saveAs(state, format) {
  const href = URL.createObjectURL(await WRITERS[format](state));
  const name = sizedName(state)
    .replace(/[\\/:*?"<>|\p{C}]+/gu, "_")
    .slice(0, 100);
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
