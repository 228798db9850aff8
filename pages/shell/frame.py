"""What surrounds every page: spacing, and errors in plain words."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from core.model.errors import InputError
from pages.shell.internals import adjust_page
from pages.shell.text import plain

UNEXPECTED = (
    "The program met an unexpected error on this page. Your designs are kept. Try other settings; "
    "the details are in the terminal."
)


def set_up(title: str) -> None:
    # An icon of our own: for a named one the browser would go to the network.
    st.set_page_config(f"{title} · Constellation Lab", str(Path(__file__).with_name("icon.svg")), "wide")
    st.logo(Path(__file__).with_name("logo.svg"))
    adjust_page()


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
