// Streamlit adds an entry to the history for every change of the address, and a button that switches pages
// makes several. Only the first after each action of the user is added and the rest replace it, so that Back
// undoes one action.
if (!window.conlabHistory) {
  window.conlabHistory = true;
  const push = history.pushState.bind(history);
  let acted = false;
  for (const kind of ["pointerdown", "keydown", "input"]) addEventListener(kind, () => (acted = true), true);
  addEventListener("popstate", () => (acted = false));
  history.pushState = (...entry) => {
    (acted ? push : history.replaceState.bind(history))(...entry);
    acted = false;
  };
  // A button acts once on a double click, by whose second half another may already stand in its place.
  const BUTTONS = "[data-testid=stButton], [data-testid=stFormSubmitButton], [data-testid=stDownloadButton]";
  let guarding = false;
  const dropSecondClick = (/** @type {MouseEvent} */ event) => {
    if (event.detail < 2) guarding = event.target instanceof Element && !!event.target.closest(BUTTONS);
    else if (guarding) event.stopPropagation();
  };
  addEventListener("click", dropSecondClick, true);
}
