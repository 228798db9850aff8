"""A grid of Plotly panels, built as plain dictionaries, which is many times quicker than Plotly's own
classes.
"""

import html
import math
from collections.abc import Collection
from typing import Any

Spec = dict[str, Any]

LOG_AXIS = {"type": "log", "exponentformat": "power", "dtick": 1}


def plot_text(text: object, most: int = 48) -> str:
    """For Plotly, which renders tags; a long name loses its middle."""
    words = " ".join(str(text).split())
    short = words if len(words) <= most else f"{words[: most - 16]}…{words[-15:]}"
    return html.escape(short, quote=False)


class Panels:
    """A figure. In a narrow window its panels are stacked, unless `stack` is set to False.

    Parameters
    ----------
    rows : the number of panels in each row.
    heights : the height of each row, or of all, in pixels.
    legend : whether there is a legend above the panels.
    gap : the room between neighbours, as a fraction of the width.
    """

    stack = True
    extra: Collection[int] = ()
    """The panels that are printed only if the user picks them."""

    def __init__(
        self, rows: list[int], heights: list[int] | int, legend: bool = False, gap: float = 0.075
    ) -> None:
        heights = [heights] * len(rows) if isinstance(heights, int) else heights
        between, self.data, self.frames = 85, list[Spec](), list[Spec]()
        self.inner = sum(heights) + between * (len(rows) - 1)
        top_margin = 70 if legend else 35
        above = {"orientation": "h", "x": 0, "y": 1 + 30 / self.inner, "yanchor": "bottom"}
        self.layout: Spec = {
            "height": self.inner + 50 + top_margin,
            "margin": {"l": 60, "r": 15, "t": top_margin, "b": 50},
            "font": {"size": 14},
            "showlegend": legend,
            "legend": above | {"font": {"size": 14}},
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

    def level(self, panel: int, y: float) -> None:
        """A dotted line across the panel, such as a target."""
        across, line = f"{self._names(panel)[0]} domain", {"color": "#8A8A8A", "width": 1, "dash": "dot"}
        self.shape(panel, type="line", xref=across, x0=0, x1=1, y0=y, y1=y, line=line)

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

    def hide(self, *panels: int) -> None:
        for panel in panels:
            self.x(panel)["visible"] = self.y(panel)["visible"] = False

    @property
    def printable(self) -> bool:
        """Whether `core.reports` can print all that it shows."""
        kinds = {"unnamed bar" if t["type"] == "bar" and "name" not in t else t["type"] for t in self.data}
        shapes = {shape["type"] if shape["yref"] != "paper" else "rule" for shape in self.layout["shapes"]}
        return kinds <= {"scatter", "bar"} and shapes <= {"line", "rect"}

    @property
    def spec(self) -> Spec:
        return {"data": self.data, "layout": self.layout, "frames": self.frames}

    def plotly(self) -> Any:
        from plotly.graph_objects import Figure  # slow to import

        return Figure(self.spec, skip_invalid=True).update_layout(template="plotly_white")


def grid(count: int, most: int = 4) -> list[int]:
    """Rows of equal length that hold `count` panels, as evenly as they can.

    >>> grid(3), grid(5), grid(9), grid(12)
    ([3], [3, 3], [3, 3, 3], [4, 4, 4])
    """
    rows = math.ceil(count / most)
    return [math.ceil(count / rows)] * rows
