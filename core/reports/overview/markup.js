// The picture is described anew for every frame, and only what differs from the last one is changed.
// Text goes into text nodes and attributes alone, so that a user's name can never become markup.

const SVG = "http://www.w3.org/2000/svg";

/** @type {WeakMap<Node, Markup | string>} */
const described = new WeakMap();

/** An element. Attributes that are false or undefined are left out; those named on… are its handlers.
 * @param {string} tag @param {Attributes} attributes @param {(Child | Child[])[]} children @returns {Markup} */
export function h(tag, attributes = {}, ...children) {
  return { tag, attributes, children: children.flat() };
}

/** @param {Element} parent @param {Markup | string} child */
function created(parent, child) {
  if (typeof child === "string") return document.createTextNode("");
  const drawing = child.tag === "svg" || parent instanceof SVGElement;
  return drawing ? document.createElementNS(SVG, child.tag) : document.createElement(child.tag);
}

/** Calls the handler with which an element was last described. Adding this listener twice has no effect.
 * @param {Event} event */
function dispatch(event) {
  Object(described.get(Object(event.currentTarget))).attributes[`on${event.type}`]?.(event);
}

/** @param {Element} node @param {Attributes} attributes @param {Attributes} before */
function setAttributes(node, attributes, before) {
  for (const name in before) if (!(name in attributes)) node.removeAttribute(name);
  for (const name in attributes) {
    const value = attributes[name];
    if (name === "value" || value === before[name]) continue;
    if (name.startsWith("on")) node.addEventListener(name.slice(2), dispatch, { passive: false });
    else if (value === false || value === undefined) node.removeAttribute(name);
    else node.setAttribute(name, String(value));
  }
}

/** @param {Markup | string | null | undefined} child */
const tagOf = (child) => (typeof child === "string" ? "#text" : child?.tag);

/** Makes an element's content what `children` describe. A child that is null or false keeps its place empty.
 * @param {Element} parent @param {Child[]} children */
export function patch(parent, children) {
  let next = parent.firstChild;
  for (const given of children) {
    const child = given || "";
    let [node, before] = [next, next && described.get(next)];
    next = next?.nextSibling ?? null;
    if (before === child) continue;
    if (!node || tagOf(before) !== tagOf(child)) {
      node?.remove();
      [node, before] = [parent.insertBefore(created(parent, child), next), ""];
    }
    described.set(node, child);
    if (typeof child === "string") node.nodeValue = child;
    else {
      const element = /** @type {Element} */ (node);
      setAttributes(element, child.attributes, typeof before === "object" && before ? before.attributes : {});
      if (child.children.length || element.firstChild) patch(element, child.children);
      const { value } = child.attributes;
      if (value !== undefined && Reflect.get(node, "value") !== String(value)) Reflect.set(node, "value", value);
    }
  }
  while (next) {
    const surplus = next;
    next = next.nextSibling;
    surplus.remove();
  }
}

/** A slider that hands its number to `move`.
 * @param {Attributes} attributes @param {(value: number) => void} move */
export function slider(attributes, move) {
  const oninput = (/** @type {Event} */ event) => move(Number(Object(event.target).value));
  return h("input", { type: "range", min: 0, ...attributes, oninput });
}

/** Text in a drawing that stays readable on top of lines and points.
 * @param {string} paper the colour of the background @param {Attributes} attributes @param {string} text */
export function outlined(paper, attributes, text) {
  const outline = { stroke: paper, "stroke-width": 3.5, "stroke-linejoin": "round", "paint-order": "stroke" };
  return h("text", { "text-anchor": "middle", "font-size": 12, ...outline, ...attributes }, text);
}
