"""The lines, markers and texts of a Plotly figure, in the points of a printed page and legible in grey."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb

from core.figures.panels import Spec
from core.model.constellation import FloatArray
from core.reports.paper import plain_text

Colour = tuple[float, float, float]

SCALE = 0.42
"""Points on paper for each pixel on screen."""

SYMBOLS = {  # Plotly's name: Matplotlib's marker, and pgfplots' hollow and filled marks
    "circle": ("o", "o", "*"),
    "square": ("s", "square", "square*"),
    "triangle-up": ("^", "triangle", "triangle*"),
    "diamond": ("D", "diamond", "diamond*"),
    "triangle-down": ("v", "triangle", "triangle*"),
    "star": ("p", "pentagon", "pentagon*"),
    "cross": ("+", "+", "+"),
    "x": ("x", "x", "x"),
    "hexagram": ("*", "star", "star"),
}
DASHES = {
    "solid": (),
    "dash": (4.0, 2.0),
    "dot": (1.0, 1.5),
    "dashdot": (4.0, 1.5, 1.0, 1.5),
    "longdash": (7.0, 2.0),
    "longdashdot": (7.0, 2.0, 1.0, 2.0),
}
BLACK = (0.0, 0.0, 0.0)
_LIGHTEST = 0.38  # the share of white above which a thin line fades in grey print


@dataclass(frozen=True, eq=False)
class Series:
    """Points, with a line through them or not.

    Parameters
    ----------
    x, y : (n,), with NaN at a gap.
    colour : red, green and blue, from 0 to 1.
    width, dash : of the line, in points. A width of 0 is no line.
    symbol, hollow, size : of the marker, whose size is in points. An empty symbol is no marker.
    bars : (2, n), the error bars below and above; or None.
    steps : whether the line goes across and then up.
    filled : whether the line encloses an area to fill.
    """

    x: FloatArray
    y: FloatArray
    colour: Colour = BLACK
    width: float = 0.0
    dash: tuple[float, ...] = ()
    symbol: str = ""
    hollow: bool = False
    size: float = 0.0
    bars: FloatArray | None = None
    steps: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Text:
    """Words in a panel.

    Parameters
    ----------
    x, y : the place that they belong to, in the units of the axes.
    words : plain text.
    size : in points.
    colour : red, green and blue, from 0 to 1.
    side : on which side of the place they lie, with each part −1, 0 or 1.
    offset : a further shift, in points.
    leader : whether a line joins them to the place.
    """

    x: float
    y: float
    words: str
    size: float
    colour: Colour = BLACK
    side: complex = 0
    offset: complex = 0
    leader: bool = False


def ink(colour: Any, darken: bool = True) -> Colour:
    """A colour of the screen, dark enough for grey print."""
    if match := re.match(r"rgba?\((\d+), ?(\d+), ?(\d+)", str(colour)):
        colour = [int(part) / 255 for part in match.groups()]
    rgb = np.array(to_rgb(colour or "black"))
    if darken:
        rgb *= min(1.0, _LIGHTEST / max(float(rgb @ (0.299, 0.587, 0.114)), 1e-9))
    red, green, blue = rgb.round(3).tolist()
    return red, green, blue


def _dash(name: str) -> tuple[float, ...]:
    return DASHES.get(name) or tuple(round(SCALE * float(part), 1) for part in re.findall(r"[\d.]+", name))


def line_of(x: FloatArray, y: FloatArray, line: Spec) -> Series:
    width = round(max(0.4, 0.9 * SCALE * line.get("width", 2)), 2)
    return Series(
        x, y, ink(line.get("color")), width, _dash(line.get("dash", "solid")), steps=line.get("shape") == "hv"
    )


def series_of(trace: Spec, x: FloatArray, y: FloatArray, scale: float = SCALE) -> Iterator[Series]:
    """The line and the markers of a scatter trace: one series, unless its markers differ among themselves."""
    mode, line, marker = trace.get("mode", "markers"), trace.get("line", {}), trace.get("marker", {})
    colours, sizes = marker.get("color", line.get("color")), marker.get("size", 6)
    even = np.ndim(colours) == 0 and np.ndim(sizes) == 0
    whole = line_of(x, y, ({"color": colours} if even else {}) | line) if "lines" in mode else Series(x, y)
    if errors := trace.get("error_y"):
        bars = np.array([errors.get("arrayminus", errors["array"]), errors["array"]], float)
        whole = replace(whole, bars=np.nan_to_num(bars) if bars.shape[1] == len(x) else None)
    if "markers" not in mode or marker.get("opacity") == 0:
        yield from [whole] if whole.width else []
        return
    name = str(marker.get("symbol", "circle"))
    symbol = next((known for known in SYMBOLS if name.startswith(known)), "circle")

    def marked(series: Series, colour: Any, size: float) -> Series:
        size = round(max(1.0, scale * size), 1)
        return replace(series, colour=ink(colour), symbol=symbol, hollow="open" in name, size=size)

    if even:
        yield marked(whole, colours, sizes)
        return
    yield from [whole] if whole.width else []
    looks = list(
        zip(np.broadcast_to(colours, len(x)).tolist(), np.broadcast_to(sizes, len(x)).tolist(), strict=True)
    )
    for look in (look for look in dict.fromkeys(looks) if look[1]):
        own = np.array([each == look for each in looks])
        yield marked(Series(x[own], y[own]), *look)


def side_of(words: str) -> complex:
    """From Plotly's name for the place of a label.

    >>> side_of("top left")
    (-1+1j)
    """
    return complex(("right" in words) - ("left" in words), ("top" in words) - ("bottom" in words))


def texts_of(trace: Spec, x: FloatArray, y: FloatArray, scale: float = SCALE) -> Iterator[Text]:
    """The labels of a scatter trace, clear of its markers."""
    if "text" not in trace.get("mode", ""):
        return
    font = trace.get("textfont", {})
    size, inside = round(max(5.5, min(7.0, 1.25 * scale * font.get("size", 13))), 1), trace["mode"] == "text"
    colour = (1.0, 1.0, 1.0) if inside and "weight" in font else ink(font.get("color"))  # markers print dark
    values = trace["text"], trace.get("textposition", "middle center"), trace.get("marker", {}).get("size", 0)
    for across, up, words, place, marker in zip(
        x, y, *(np.broadcast_to(v, len(x)) for v in values), strict=True
    ):
        side = side_of(str(place))
        offset = side / (abs(side) or 1) * (scale * float(marker) / 2 + 0.5)
        if words:
            yield Text(across, up, plain_text(words), size, colour, side, offset)


def told_apart(entries: dict[str, Series]) -> dict[str, dict[str, Any]]:
    """Changes of marker or dash for those entries of a legend that differ from another in colour alone."""
    changes: dict[str, dict[str, Any]] = {}
    taken: list[tuple[Any, ...]] = []
    for name, series in entries.items():
        dash = series.dash if series.width else None
        look = (series.symbol, series.hollow, dash, series.width)
        if look in taken and not series.filled:
            if series.symbol:
                used = {s.symbol for s in entries.values() if s.hollow == series.hollow}
                used |= {change.get("symbol", "") for change in changes.values()}
                changes[name] = {"symbol": next((s for s in SYMBOLS if s not in used), series.symbol)}
            else:
                dashes = {s.dash for s in entries.values()} | {
                    change.get("dash") for change in changes.values()
                }
                changes[name] = {"dash": next((d for d in DASHES.values() if d not in dashes), series.dash)}
        taken.append(look)
    return changes
