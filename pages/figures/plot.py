"""A grid of Plotly panels, built as plain dictionaries, which is many times quicker than Plotly's own
classes.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.io.json import to_json_plotly

from pages.shell.internals import served_address

Spec = dict[str, Any]

LOG_AXIS = {"type": "log", "exponentformat": "power", "dtick": 1}

_PLOTLY = Path(plotly.__file__).with_name("package_data") / "plotly.min.js"
_STYLE = """.conlab-figure .modebar { top: -6px !important; }
.conlab-figure .modebar-btn[data-title^="Save"] svg { width: 1.8em; }"""
_SCRIPT = Path(__file__).with_name("canvas.js").read_text(encoding="utf-8")


class Panels:
    """`rows` gives the number of panels in each row, and `heights` their heights in pixels.

    In a narrow window the panels are stacked, unless `stack` is set to False.
    """

    stack = True

    def __init__(
        self, rows: list[int], heights: list[int] | int, legend: bool = False, gap: float = 0.075
    ) -> None:
        heights = [heights] * len(rows) if isinstance(heights, int) else heights
        between, self.data, self.frames = 85, list[Spec](), list[Spec]()
        self.inner = sum(heights) + between * (len(rows) - 1)
        self.layout: Spec = {
            "height": self.inner + 85 + 35 * legend,
            "margin": {"l": 60, "r": 15, "t": 35 + 35 * legend, "b": 50},
            "font": {"size": 14},
            "showlegend": legend,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1 + 30 / self.inner,
                "yanchor": "bottom",
                "font": {"size": 14},
            },
            "annotations": [],
            "shapes": [],
            "hovermode": "closest",
        }
        self.heights = [height for columns, height in zip(rows, heights, strict=True) for _ in range(columns)]
        self.count, top = 0, 1.0
        for columns, height in zip(rows, heights, strict=True):
            width = (1 - gap * (columns - 1)) / columns
            for column in range(columns):
                left, x, y = column * (width + gap), *self._names(self.count)
                common = {"tickfont": {"size": 13}}
                self.x(self.count).update(common, domain=[left, min(1, left + width)], anchor=y)
                self.y(self.count).update(common, domain=[max(0, top - height / self.inner), top], anchor=x)
                self.count += 1
            top -= (height + between) / self.inner

    @staticmethod
    def _names(panel: int) -> tuple[str, str]:
        return (f"x{panel + 1}", f"y{panel + 1}") if panel else ("x", "y")

    def x(self, panel: int) -> Spec:
        return self.layout.setdefault(f"xaxis{panel + 1 if panel else ''}", {})

    def y(self, panel: int) -> Spec:
        return self.layout.setdefault(f"yaxis{panel + 1 if panel else ''}", {})

    def add(self, panel: int, x: Any, y: Any, **trace: Any) -> Spec:
        names = dict(zip(("xaxis", "yaxis"), self._names(panel), strict=True))
        self.data.append(
            {"type": "scatter", "mode": "markers", "x": x, "y": y, "showlegend": False} | names | trace
        )
        return self.data[-1]

    def shape(self, panel: int, **shape: Any) -> None:
        x, y = self._names(panel)
        self.layout["shapes"].append({"xref": x, "yref": y, "layer": "below", "line": {"width": 0}} | shape)

    def note(self, panel: int, text: str, x: float, y: float, **more: Any) -> None:
        """Text at a place given as fractions of the panel."""
        xref, yref = (f"{name} domain" for name in self._names(panel))
        place = {"x": x, "y": y, "xref": xref, "yref": yref, "showarrow": False}
        self.layout["annotations"].append({"text": text, "font": {"size": 14}} | place | more)

    def label(self, panel: int, title: str = "", x: str = "", y: str = "") -> None:
        if title:
            self.note(panel, f"<b>{title}</b>", 0.5, 1, xanchor="center", yanchor="bottom", yshift=4)
        for axis, text in ((self.x(panel), x), (self.y(panel), y)):
            if text:
                axis["title"] = {"text": text, "font": {"size": 14}, "standoff": 6}

    def square(self, panel: int, reach: float) -> None:
        """The complex plane, at equal aspect, out to ±reach."""
        self.x(panel).update(range=[-reach, reach], constrain="domain", nticks=6, zeroline=True)
        self.y(panel).update(
            range=[-reach, reach], constrain="domain", nticks=6, scaleanchor=self._names(panel)[0]
        )

    def hide(self, panel: int) -> None:
        self.x(panel)["visible"] = self.y(panel)["visible"] = False


def grid(count: int, most: int = 4) -> list[int]:
    """Rows of equal length that hold `count` panels, as evenly as they can.

    >>> grid(3), grid(5), grid(9), grid(12)
    ([3], [3, 3], [3, 3, 3], [4, 4, 4])
    """
    rows = math.ceil(count / most)
    return [math.ceil(count / rows)] * rows


def draw(
    panels: Panels, name: str, key: str = "", on_click: Callable[[Any], None] | None = None, play: int = 0
) -> None:
    """Show a figure; `name` says what it is, to screen readers and in the name of its saved picture.

    `on_click` gets the `customdata` of a clicked marker. With `play`, a new figure plays its frames once, at
    that many milliseconds each, unless the user prefers reduced motion.

    `st.plotly_chart` is not used because it builds the chart anew whenever the data change, so that a live
    view blinks; canvas.js updates it in place.
    """
    key, height = f"figure:{key or name}".replace("__", "-"), panels.layout["height"]
    figure = {"data": panels.data, "layout": panels.layout, "frames": panels.frames}
    if not (library := served_address(_PLOTLY)):  # Plotly's own script, so that no network is needed
        st.plotly_chart(plotly.graph_objects.Figure(figure, skip_invalid=True), key=key)
        return
    canvas = st.components.v2.component("conlab_figure", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    data = {
        "figure": to_json_plotly(figure),
        "library": library,
        "name": name,
        "height": height,
        "stack": panels.stack,
        "play": play,
        "clickable": on_click is not None,
    }

    def clicked() -> None:
        # A click can arrive after its figure has left the page.
        if on_click and (value := st.session_state.get(key, {}).get("clicked")):
            on_click(value[0])

    canvas(key=key, data=data, on_clicked_change=clicked)
