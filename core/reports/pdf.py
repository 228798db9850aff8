"""A figure as a vector PDF with its fonts embedded, or as a PNG of the same picture."""

import io
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from core.reports.axes import Maths
from core.reports.marks import SYMBOLS, Series
from core.reports.origin import program
from core.reports.paper import TYPE, font_files
from core.reports.sheet import LEGEND_TYPE, Plot, Sheet

_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings and its parser of formulas belong to the process
_SETTINGS: Any = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": TYPE,
    "mathtext.fontset": "stix",
    "pdf.fonttype": 42,  # IEEE refuses the default, Type 3
    "text.usetex": False,
    "axes.linewidth": 0.5,
    "lines.scale_dashes": False,
    "savefig.bbox": None,
}


@cache
def _known_signs() -> frozenset[int]:
    return frozenset(code for file in font_files() for code in FT2Font(str(file)).get_charmap())


def _text(text: str) -> str:
    """Users' dollars stay dollars, and a sign that the fonts lack is given by its number."""
    if isinstance(text, Maths):
        return text
    signs = (s if ord(s) in _known_signs() or s == "\n" else f"[U+{ord(s):04X}]" for s in text)
    return "".join(signs).replace("$", r"\$")


def _lines(lines: Sequence[str]) -> str:
    return "\n".join(map(_text, lines))


def _look(series: Series) -> dict[str, Any]:
    return {
        "color": series.colour,
        "linewidth": series.width,
        "linestyle": ((0, series.dash) if series.dash else "-") if series.width else "none",
        "drawstyle": "steps-post" if series.steps else "default",
        "marker": SYMBOLS[series.symbol][0] if series.symbol else "none",
        "markersize": series.size * (0.85 if series.symbol in ("square", "diamond") else 1),
        "markerfacecolor": "none" if series.hollow else series.colour,
        "markeredgewidth": 0.7 if series.hollow or series.symbol in ("x", "cross") else 0,
    }


def _draw(axes: Axes, plot: Plot) -> None:
    for axis, own, scale, limits in (
        (axes.xaxis, plot.x, axes.set_xscale, axes.set_xlim),
        (axes.yaxis, plot.y, axes.set_yscale, axes.set_ylim),
    ):
        scale("log" if own.log else "linear")
        axis.set_ticks(list(own.ticks), [_text(text) for text in own.ticks.values()])
        axis.set_minor_formatter(NullFormatter())
        axis.set_label_text(_text(own.label))
        axis.labelpad = 2.5
        limits(own.low, own.high)
    axes.tick_params(which="both", direction="in", width=0.4, pad=2.5)
    axes.tick_params(length=2.5)
    axes.grid(color="0.87", linewidth=0.3)
    axes.set_axisbelow(True)
    axes.set_title(_lines(plot.title), fontsize=TYPE, pad=4)
    for series in plot.series:
        if series.filled:
            axes.fill(series.x, series.y, color=series.colour, linewidth=0)
            continue
        axes.plot(series.x, series.y, **_look(series))
        if series.bars is not None:
            ends = series.y - series.bars[0], series.y + series.bars[1]
            axes.vlines(series.x, *ends, colors=[series.colour], linewidth=0.5)
    for text in plot.texts:
        leader = {"arrowstyle": "-", "linewidth": 0.3, "color": "0.4", "shrinkA": 0, "patchA": None}
        axes.annotate(
            _text(text.words),
            (text.x, text.y),
            (text.offset.real, text.offset.imag),
            textcoords="offset points",
            ha=("center", "left", "right")[int(text.side.real)],
            va=("center_baseline", "bottom", "top")[int(text.side.imag)],
            fontsize=text.size,
            color=text.colour,
            annotation_clip=False,
            arrowprops=leader if text.leader else None,
            bbox={"facecolor": "white", "linewidth": 0, "pad": 0.3} if text.leader else None,
        )


def picture(sheet: Sheet, kind: str, title: str = "", about: Sequence[str] = ()) -> bytes:
    """`kind` is "pdf" or "png". A PDF has `title` and the lines `about` it among its properties."""
    with _ONE_AT_A_TIME, matplotlib.rc_context(_SETTINGS):
        figure = Figure((sheet.width / 72, sheet.height / 72), facecolor="white")
        figure.text(0.5, 1 - 1 / sheet.height, _lines(sheet.heading), ha="center", va="top")
        for plot in sheet.plots:
            left, top, width, height = plot.box
            box = (
                left / sheet.width,
                1 - (top + height) / sheet.height,
                width / sheet.width,
                height / sheet.height,
            )
            _draw(figure.add_axes(box), plot)
        if sheet.legend:
            count = sheet.legend_columns
            entries = [entry for column in range(count) for entry in sheet.legend[column::count]]
            legend = figure.legend(
                [Line2D([], [], **_look(series)) for _, series in entries],
                ["?"] * len(entries),  # Matplotlib drops a name that begins with _
                loc="upper center",
                bbox_to_anchor=(0.5, 1 - sheet.legend_top / sheet.height),
                ncols=count,
                fontsize=LEGEND_TYPE,
                frameon=False,
                handlelength=2.8,
                handletextpad=0.5,
                columnspacing=0.9,
                labelspacing=0.35,
                borderaxespad=0,
            )
            for label, (lines, _) in zip(legend.get_texts(), entries, strict=True):
                label.set_text(_lines(lines))
        whole = {"Title": title, "Subject": "\n".join(about), "Creator": program()}
        properties = {name: text.encode(errors="replace").decode() for name, text in whole.items()}
        more = {"metadata": properties | {"CreationDate": None}} if kind == "pdf" else {"dpi": 200}
        figure.savefig(stream := io.BytesIO(), format=kind, **more)
    return stream.getvalue()
