"""What a lesson consists of, and what the lessons share."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from core.figures.panels import Panels
from core.figures.styles import STYLES
from core.model.constellation import ComplexArray
from core.studies.behind_a_code import RATES
from pages.shell import controls
from pages.terms import TERMS

BLUE, ORANGE, RED = STYLES[0].colour, STYLES[1].colour, STYLES[4].colour
_DOTTED = {"dash": "dot", "color": "grey"}


class Lesson(NamedTuple):
    """One lesson.

    Parameters
    ----------
    title : its number and name, which its address holds.
    idea : the Markdown above the experiment.
    show : draws the experiment's controls and picture.
    question : something to try.
    answer : what trying it shows.
    """

    title: str
    idea: str
    show: Callable[[], None]
    question: str
    answer: str


def slider(label: str, key: str, default: int, low: int, high: int, unit: str = "", **more: Any) -> int:
    return controls.number(label, key, default, low, high, st.slider, format=f"%d{unit}", **more)


def rate_slider(default: float) -> float:
    return controls.choice("Code rate", "rate", RATES, default, st.select_slider, help=TERMS["Code rate"])


def mark_rate(panels: Panels, panel: int, rate: float) -> None:
    panels.shape(panel, type="line", x0=rate, x1=rate, y0=0, y1=1, yref="paper", line=_DOTTED)


def add_complex(panels: Panels, panel: int, points: ComplexArray, **trace: object) -> None:
    panels.add(panel, points.real.round(4).tolist(), points.imag.round(4).tolist(), hoverinfo="skip", **trace)
