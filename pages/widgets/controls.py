"""Controls that several pages share, all kept in the URL."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitAPIException

from core.model.constellation import Design
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_SEED
from core.studies.comparison import with_plain_qam
from core.studies.with_beko import EXAMPLE
from pages.terms import TERMS
from pages.widgets.shelf import MOST_PICKED

SIZES = [2**bits for bits in range(1, MAX_DESIGN_M.bit_length())]


def linked(key: str, term: str) -> dict[str, Any]:
    """Keeps a widget in the URL, and gives it its help text."""
    return {"key": key, "bind": "query-params", "help": TERMS[term]}


def request_value(key: str, value: Any) -> None:
    """From a callback, set another widget. The page must call `apply_request` before it draws that widget.

    Setting the widget at once is not enough. While a job runs, a progress poll can trigger the callback, and
    the browser's next message would then bring the widget's old value back.
    """
    st.session_state[f"requested:{key}"] = value


def apply_request(key: str) -> None:
    """Give a widget the value that `request_value` has left for it, if there is one."""
    if f"requested:{key}" in st.session_state:
        st.session_state[key] = st.session_state.pop(f"requested:{key}")


def listed_input(label: str, listed: Mapping[str, Any], key: str, default: str = "") -> Any:
    """One of the objects listed by name, each with a title and a description. The first is the usual default.

    The address may give it by its title or by its name.
    """
    titled = {item.title: item for item in listed.values()}
    if (name := st.query_params.get(key, "")) in listed and name not in titled:
        with suppress(StreamlitAPIException):  # raised once the control exists, and then it has a value
            st.query_params[key] = listed[name].title
            st.rerun()
    about = "\n\n".join(f"**{title}.** {item.description}" for title, item in titled.items())
    first = list(titled).index(listed[default].title) if default else 0
    return titled[st.selectbox(label, list(titled), first, key=key, bind="query-params", help=about)]


def size_sliders() -> tuple[int, int]:
    k = st.slider("K, complex dimensions", 1, MAX_DESIGN_K, EXAMPLE.k, **linked("K", "K"))
    return k, st.select_slider("M, points", SIZES, EXAMPLE.m, **linked("M", "M"))


def seed_input(key: str = "seed") -> int:
    return st.number_input("Seed", 0, MAX_SEED, 0, **linked(key, "Seed"))


def group_input(label: str, count: int, size: int, key: str) -> int:
    """Pages through `count` things, `size` at a time. Returns the first one shown, counted from 0."""
    if count <= size:
        return 0
    groups = {f"{first + 1} to {min(first + size, count)}": first for first in range(0, count, size)}
    return groups[st.selectbox(label, list(groups), key=key, bind="query-params", width=160)]


def qam_input(designs: Sequence[Design]) -> list[Design]:
    """The designs, with plain Gray QAM added where it exists, unless the user turns that off."""
    more = with_plain_qam(designs)[:MOST_PICKED]
    if len(more) > len(designs) and st.toggle("Add plain Gray QAM", True, **linked("qam", "Gray QAM")):
        return more
    return [*designs]


def design_input(label: str, designs: Sequence[Design], key: str, default: int = 0) -> int:
    """The number of one of `designs`. The choice is in the address, and ends when the designs change."""
    names = [design.name for design in designs]
    if st.session_state.get(f"among:{key}", names) != names and key in st.session_state:
        st.session_state[key] = names[default]
    st.session_state[f"among:{key}"] = names
    return names.index(st.selectbox(label, names, default, key=key, bind="query-params"))
