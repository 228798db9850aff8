// The overview as a Streamlit component. Streamlit mounts it anew whenever its place on the page changes, so
// the element is kept on `window` and moved. The picture then never blinks, and Undo and the focus last.

import { createOverview } from "../../core/reports/overview/overview.js";

/** How long the server's data count as out of date while it has not answered the user's last change. */
const PATIENCE_MS = 8000;
/** The room for the row of buttons under the overview. */
const BUTTONS = 58;

function connected() {
  const link = {
    /** @type {(wish: Wish & {serial: number}) => void} */
    send: () => {},
    sent: 0,
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    late: undefined,
    /** @type {EventTarget | null} */
    focused: null,
    ...createOverview((wish) => {
      clearTimeout(link.late);
      link.sent = Math.max(Date.now(), link.sent + 1);
      link.send({ ...wish, serial: link.sent });
    }, BUTTONS),
  };
  for (const kind of ["focusin", "pointerup"])
    addEventListener(kind, () => Object.assign(link, { focused: document.activeElement }));
  return link;
}

/** @param {{parentElement: HTMLElement, setTriggerValue: (name: string, value: unknown) => void,
 *   data: {name: string, scene: Scene, serial: number, basis: string}}} component */
export default function ({ parentElement, data, setTriggerValue }) {
  window[`conlab${data.name}`] ??= connected();
  const link = /** @type {ReturnType<typeof connected>} */ (window[`conlab${data.name}`]);
  if (link.root.parentElement !== parentElement) {
    parentElement.append(link.root);
    const { focused } = link;
    if (focused instanceof Element && link.root.contains(focused)) Object(focused).focus({ preventScroll: true });
  }
  const show = () => {
    link.send = (wish) => setTriggerValue("wish", { ...wish, basis: data.basis });
    link.show(data.scene);
  };
  clearTimeout(link.late);
  const wait = data.serial < link.sent ? link.sent + PATIENCE_MS - Date.now() : 0;
  if (wait > 0) link.late = setTimeout(show, wait);
  else show();
}
