"""The overview on a page, and the changes that the user makes in it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from core.model.constellation import Constellation
from core.reports.overview import script, style
from core.reports.overview.scene import Data
from core.studies.alignment import Alignment
from core.studies.editing import Move, moves_text, parse_moves
from pages.shell import address


def show_overview(scene: Data, name: str, on_wish: Callable[[Data], None], basis: str = "") -> None:
    """`on_wish` gets each finished change, as `Wish` in types.d.ts, with the `basis` that was on screen."""
    key, state = f"overview:{name}", st.session_state

    def wished() -> None:
        if wish := state.get(key, {}).get("wish"):  # it can arrive after the overview has left the page
            state[f"{key}:serial"] = wish["serial"]
            on_wish(wish)

    code = script(Path(__file__).with_name("overview.js"))
    component = st.components.v2.component("conlab_overview", js=code, css=style(), isolate_styles=False)
    data = {"name": name, "scene": scene, "serial": state.get(f"{key}:serial", 0), "basis": basis}
    component(key=key, data=data, on_wish_change=wished)


def read_moves(key: str, design: Constellation) -> tuple[Move, ...]:
    return address.read(key, (), lambda text: parse_moves(text, design.k, design.m), "no moves")


def write_moves(key: str, drawn: Sequence[Sequence[Any]], turn: Alignment) -> None:
    """The address holds moves in the design's own coordinates, which do not depend on how it is drawn."""
    moves = [Move(point, *turn.undone(row, complex(x, y))) for point, row, x, y in drawn]
    address.write({key: moves_text(moves) or None})


def drawn_moves(moves: Sequence[Move], turn: Alignment) -> list[list[float]]:
    placed = [(move.point, *turn.done(move.dimension, move.place)) for move in moves]
    return [[point, row, place.real, place.imag] for point, row, place in placed]
