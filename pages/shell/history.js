// When a button switches pages, Streamlit adds three addresses to the history: the old page without its
// settings, the new page without its settings, and the new page. Only the last is kept, so that Back returns
// to the old page as it was.
if (!window.conlabHistory) {
  const push = (window.conlabHistory = history.pushState.bind(history));
  let emptiedAt = -Infinity;
  let justSwitched = false;
  history.pushState = (state, title, address) => {
    const next = new URL(address, location.href);
    const samePage = next.pathname === location.pathname;
    const passing = !location.search && (samePage ? justSwitched : performance.now() - emptiedAt < 3000);
    emptiedAt = samePage && !next.search ? performance.now() : -Infinity;
    justSwitched = !samePage;
    return passing ? history.replaceState(state, title, address) : push(state, title, address);
  };
}
