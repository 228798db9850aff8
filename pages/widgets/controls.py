"""Controls that several pages share, all kept in the URL."""

from typing import Any

import streamlit as st

from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_SEED
from core.studies.with_beko import EXAMPLE
from pages.terms import TERMS

SIZES = [2**bits for bits in range(1, MAX_DESIGN_M.bit_length())]


def linked(key: str, term: str) -> dict[str, Any]:
    """Keeps a widget in the URL, and gives it its help text."""
    return {"key": key, "bind": "query-params", "help": TERMS[term]}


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
