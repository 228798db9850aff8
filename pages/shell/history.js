// Streamlit adds an entry to the history for every change of the address, and a button that switches pages
// makes several. Only the first after each action of the user is added and the rest replace it, so that Back
// undoes one action.
if (!window.conlabHistory) {
  window.conlabHistory = true;
  const push = history.pushState.bind(history);
  let acted = false;
  for (const kind of ["pointerdown", "keydown", "input"]) addEventListener(kind, () => (acted = true), true);
  history.pushState = (...entry) => {
    (acted ? push : history.replaceState.bind(history))(...entry);
    acted = false;
  };
}
