"""Controls that Compare and SCMA share."""

from collections.abc import Sequence

import streamlit as st

from core.model.constellation import Design
from pages.shell import controls


def group_input(label: str, count: int, size: int, key: str) -> int:
    """Pages through `count` things, `size` at a time. Returns the first one shown, counted from 0."""
    groups = {f"{first + 1} to {min(first + size, count)}": first for first in range(0, count, size)}
    return controls.choice(label, key, groups, width=160) if count > size else 0


def design_input(label: str, designs: Sequence[Design], key: str, default: int = 0) -> int:
    """The number of one of `designs`, chosen in the sidebar."""
    with st.sidebar:
        return controls.choice(label, key, {design.name: n for n, design in enumerate(designs)}, default)
