// The exported page: a choice among the scenes that it holds, and the overview. Its state is in the address.

import { h, patch, slider } from "./markup.js";
import { createOverview } from "./overview.js";

/** @type {{scenes: Scene[], named: boolean, first: number}} */
const held = JSON.parse(document.getElementById("scenes")?.textContent ?? "");
const chooser = /** @type {HTMLElement} */ (document.querySelector(".conlab-chooser"));

const addressed = () => new URLSearchParams(location.hash.slice(1));

/** @param {Record<string, string | number>} settings */
function keep(settings) {
  const kept = Object.entries(settings).flatMap(([key, value]) => (value === "" ? [] : `${key}=${value}`));
  history.replaceState(null, "", `#${kept.join("&")}`);
}

/** What names a scene in the address.
 * @param {Scene} scene @returns {Record<string, number>} */
const keyOf = (scene) => (held.named ? { design: held.scenes.indexOf(scene) + 1 } : { K: scene.k, M: scene.m });

function addressedScene() {
  const named = (/** @type {Scene} */ scene) =>
    Object.entries(keyOf(scene)).every(([key, value]) => addressed().get(key) === `${value}`);
  return held.scenes.find(named) ?? held.scenes[held.first];
}

const overview = createOverview(({ lam, source, moves }) => {
  const moved = moves.map((move) => move.map((value) => +value.toFixed(7)).join("_")).join("~");
  keep({ ...keyOf(addressedScene()), lambda: source ? "" : lam, moved });
}, 34);

/** @param {Scene} scene */
function choose(scene) {
  keep({ ...keyOf(scene), lambda: addressed().get("lambda") ?? "" });
  showAddressed();
}

/** A slider over the values that K or M has. The other of the two stays as near as it can.
 * @param {Scene} now @param {"k" | "m"} name @param {string} label */
function sizeSlider(now, name, label) {
  const values = [...new Set(held.scenes.map((scene) => scene[name]))].sort((a, b) => a - b);
  const away = (/** @type {Scene} */ scene) => Math.abs(Math.log(scene.m / now.m)) + Math.abs(scene.k - now.k);
  const move = (/** @type {number} */ place) =>
    choose(held.scenes.filter((scene) => scene[name] === values[place]).sort((a, b) => away(a) - away(b))[0]);
  const attributes = {
    max: values.length - 1,
    value: values.indexOf(now[name]),
    "aria-label": label,
    "aria-valuetext": now[name],
  };
  return h("div", {}, h("span", {}, `${label} `, h("b", {}, `${now[name]}`)), slider(attributes, move));
}

/** @param {Scene} now */
function designPicker(now) {
  const onchange = (/** @type {Event} */ event) => choose(held.scenes[Number(Object(event.target).value)]);
  const options = held.scenes.map((scene, value) => h("option", { value }, scene.shown.name));
  return h("label", {}, "Design ", h("select", { value: held.scenes.indexOf(now), onchange }, options));
}

function showAddressed() {
  const [scene, lam] = [addressedScene(), Number.parseFloat(addressed().get("lambda") ?? "")];
  const shown = scene.entries.find((entry) => entry.lam === lam) ?? scene.shown;
  const usable = (/** @type {number[]} */ move) =>
    move.length === 4 &&
    move.every((value) => Math.abs(value) < 1e6) &&
    2 * move[0] in shown.points[0] &&
    Number.isInteger(move[0]) &&
    move[1] in shown.points;
  const moves = /** @type {Move[]} */ (
    (addressed().get("moved") ?? "")
      .split("~")
      .map((text) => text.split("_").map(Number))
      .filter(usable)
  );
  patch(
    chooser,
    held.named
      ? [designPicker(scene)]
      : [sizeSlider(scene, "k", "K, complex dimensions"), sizeSlider(scene, "m", "M, points")],
  );
  overview.show({ ...scene, shown, lam: shown.lam ?? scene.lam, moves });
}

chooser.after(overview.root);
addEventListener("hashchange", showAddressed);
showAddressed();
