"""The design on screen and the one before it, turned so that they look as much alike as they can."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from core.model.constellation import ComplexArray, Constellation
from core.studies.alignment import Alignment, align


class Picture(NamedTuple):
    """A design as it is drawn.

    Parameters
    ----------
    design : the design.
    turn : takes its points, or those of its iterations, to where they are drawn.
    """

    design: Constellation
    turn: Alignment | None

    def drawn(self, points: ComplexArray | None = None) -> ComplexArray:
        points = self.design.unit if points is None else points
        return self.turn(points) if self.turn else points


def pictures(design: Constellation, slot: str) -> tuple[Picture, Picture | None]:
    """This design's picture, and that of the last other design that this tab showed in the slot."""
    now, before = st.session_state.get(f"design:{slot}", (None, None))
    if now is None or now.design.name != design.name or not np.array_equal(now.design.points, design.points):
        alike = now is not None and now.design.points.shape == design.points.shape
        now, before = Picture(design, align(design.unit, now.drawn()) if alike else None), now
        st.session_state[f"design:{slot}"] = now, before
    return now, before
