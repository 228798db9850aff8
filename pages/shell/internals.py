"""All that relies on more than Streamlit's public API. Each part has a fallback, should Streamlit change."""

import logging
from collections.abc import Callable
from pathlib import Path

import streamlit as st

# A selector that no longer matches leaves Streamlit's own spacing; history.js only tidies what clicks do.
_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 3.6rem 2rem 2rem; }
[data-testid="stMainBlockContainer"] h1 { padding: 0.3rem 0 0.2rem; }
[data-testid="stSidebarHeader"] { height: 2.5rem; margin-bottom: 0; }
[data-testid="stCaptionContainer"] { opacity: 0.85; }
[data-testid="stElementContainer"]:has(> .stHtml > script) { display: none; }
[data-testid="stSkillsNudge"] { display: none; } /* an offer to developers, which would cover the MPD */
/* The dark theme's blue suits text on black, but white text needs the light theme's behind it. */
[data-testid^="stBaseButton-primary"]:enabled, [data-testid="stMultiSelect"] [data-tag] {
  background-color: #0072B2; border-color: #0072B2;
}
[role="tabpanel"] { padding-top: 0.4rem; }
[data-testid="stTable"] :is(th, td) { padding-block: 0.1rem; }
.st-key-picker * { max-width: none; max-height: none; } /* every picked design is shown, by its whole name */
@media (min-width: 1200px) { /* these two rows use the room beside a row of tabs */
  div:has(> .st-key-link-row) { height: 0; margin: -0.5rem 0 -0.5rem auto; max-width: 68%; z-index: 1; }
  .st-key-status-row { position: relative; margin: -3.1rem 0 -0.6rem auto; max-width: calc(100% - 40rem); }
}
@media (min-width: 1700px) and (min-height: 900px) { html { font-size: 20px !important; } }
@media (max-width: 1000px) {
  [data-testid="stMainBlockContainer"] { padding-inline: 1rem; }
  [data-testid="stMain"] [data-testid="stColumn"]:has(.conlab-figure) { min-width: 100%; }
}
"""
_HISTORY = Path(__file__).with_name("history.js").read_text(encoding="utf-8")
_LOG = logging.getLogger("conlab")


def adjust_page() -> None:
    """Tighten Streamlit's spacing, stack columns of figures in a narrow window, and mend the history."""
    st.html(f"<style>{_STYLE}</style><script>{_HISTORY}</script>", unsafe_allow_javascript=True)


def tab_is_open() -> Callable[[], bool]:
    """A check, for any thread, that the calling tab is still open. If that is unknown it counts as open."""
    try:
        from streamlit.runtime import get_instance
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        is_active, session = get_instance().is_active_session, get_script_run_ctx().session_id  # type: ignore[union-attr]
    except (ImportError, AttributeError, RuntimeError):
        _LOG.debug("Jobs will not stop when their tab closes", exc_info=True)
        return lambda: True
    return lambda: bool(is_active(session))


def came_from_history() -> bool:
    """Whether this run follows Back or Forward. If that is unknown, an address seen before is not taken."""
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        return bool(get_script_run_ctx().is_history_navigation)  # type: ignore[union-attr]
    except (ImportError, AttributeError):
        _LOG.debug("Back will not undo a change of a setting", exc_info=True)
        return False


def served_address(file: Path) -> str | None:
    """The address at which this server offers an installed file, or None if it cannot."""
    try:
        from streamlit.components.v1 import declare_component

        return f"component/{declare_component(file.parent.name, path=file.parent).name}/{file.name}"
    except (ImportError, AttributeError, TypeError):
        _LOG.debug("Figures will be drawn by st.plotly_chart", exc_info=True)
        return None
