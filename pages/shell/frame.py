"""What surrounds every page: spacing, and errors in plain words."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from core.model.errors import InputError
from pages.shell.text import plain

UNEXPECTED = (
    "Something went wrong here, through no fault of yours. Your designs are kept; try other settings."
)

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.6rem 2rem 3rem; }
[data-testid="stMainBlockContainer"] h1 { padding: 0.3rem 0 0.2rem; }
[data-testid="stSidebarHeader"] { height: 2.5rem; margin-bottom: 0; }
[data-testid="stCaptionContainer"] { opacity: 0.85; }
.conlab-figure .modebar { top: -6px !important; }
.conlab-figure .modebar-btn[data-title^="Save"] svg { width: 1.8em; }
@media (min-width: 1700px) and (min-height: 900px) { html { font-size: 20px !important; } }
[data-testid="stElementContainer"]:has(> .stHtml > script) { display: none; }
</style>"""
_HISTORY = Path(__file__).with_name("history.js").read_text(encoding="utf-8")


def set_up(title: str) -> None:
    # An icon of our own: for a named one the browser would go to the network.
    st.set_page_config(f"{title} · Constellation Lab", str(Path(__file__).with_name("icon.svg")), "wide")
    st.html(f"{_STYLE}<script>{_HISTORY}</script>", unsafe_allow_javascript=True)


@contextmanager
def guarded() -> Iterator[None]:
    """Show an error as a sentence, and go on after the block. A traceback goes to the terminal only."""
    try:
        yield
    except InputError as error:
        st.warning(plain(error), icon=":material/info:")
    except OSError as error:
        st.error(plain(f"Cannot use {error.filename or 'the disk'}: {error.strerror or error}."))
    except Exception:
        logging.getLogger("conlab").exception("A page failed")
        st.error(UNEXPECTED)
