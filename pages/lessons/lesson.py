"""What a lesson consists of, and what the lessons share."""

from collections.abc import Callable
from typing import NamedTuple

from core.figures.panels import Panels
from core.figures.styles import STYLES
from core.model.constellation import ComplexArray

BLUE, ORANGE, RED = STYLES[0].colour, STYLES[1].colour, STYLES[4].colour


class Lesson(NamedTuple):
    title: str
    idea: str
    show: Callable[[], None]
    question: str
    answer: str


def kept(key: str) -> dict:
    return {"key": key, "bind": "query-params"}


def add_complex(panels: Panels, panel: int, points: ComplexArray, **trace: object) -> None:
    panels.add(panel, points.real.round(4).tolist(), points.imag.round(4).tolist(), hoverinfo="skip", **trace)
