"""What surrounds every page: spacing, warming up, and errors in plain words."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core.errors import InputError
from pages.parts.text import plain

UNEXPECTED = (
    "Something went wrong here, through no fault of yours. Your designs are kept; try other settings."
)

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.6rem 2rem 3rem; }
[data-testid="stMainBlockContainer"] h1 { padding: 0.3rem 0 0.2rem; }
[data-testid="stSidebarHeader"] { height: 2.5rem; margin-bottom: 0; }
[data-testid="stCaptionContainer"] { opacity: 0.85; }
</style>"""


def _warm_up() -> None:
    # Compiling in another process first leaves this one free to serve pages; it then only reads the cache.
    subprocess.run([sys.executable, "-P", "-m", "core.warm_up"], check=False, capture_output=True)
    from core.warm_up import warm_up

    warm_up()


@st.cache_resource(show_spinner=False)
def _start_warming() -> None:
    threading.Thread(target=_warm_up, name="conlab-warm-up", daemon=True).start()


def set_up() -> None:
    st.html(_STYLE)
    if st.context.url:  # a real browser, which will soon want the solvers
        _start_warming()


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
