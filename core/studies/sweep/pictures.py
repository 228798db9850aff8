"""A grid drawn as a heat map and a line plot side by side for the report."""

import io
import threading
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from core.studies.sweep.summary import Grid

# Okabe and Ito's colours, which stay apart under colour blindness.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_MOST_TICKS = 10
_MOST_TEXT_COLUMNS = 8
_drawing = threading.Lock()  # Matplotlib shares its fonts between figures


def picture(grid: Grid) -> str:
    """An `svg` element."""
    with _drawing:
        height = min(14.0, max(3.2, 1.3 + 0.42 * len(grid.lines)))
        figure = Figure(figsize=(12, height), layout="constrained")
        heat, lines = figure.subplots(1, 2, width_ratios=(5, 4))
        _heat_map(heat, grid)
        _line_plot(lines, grid)
        for axes in (heat, lines):
            step = -(-len(grid.columns) // _MOST_TICKS)
            axes.set_xticks(range(len(grid.columns))[::step], grid.columns[::step])
            axes.set_xlabel(grid.across)
        heat.set_title(grid.title, loc="left")
        stream = io.StringIO()
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "<svg" + stream.getvalue().partition("<svg")[2]


def _heat_map(axes: Any, grid: Grid) -> None:
    shades, colours = grid.shades, colormaps["viridis"]
    edges = [np.arange(count + 1) - 0.5 for count in shades.shape[::-1]]
    axes.pcolormesh(*edges, np.ma.masked_invalid(shades), cmap=colours, vmin=0, vmax=1)
    axes.set_yticks(range(len(grid.lines)), grid.lines)
    axes.invert_yaxis()
    if len(grid.columns) > _MOST_TEXT_COLUMNS:
        bar = axes.figure.colorbar(axes.collections[0], ticks=(0, 1))
        bar.set_ticklabels(grid.extremes)
        return
    for line, column in np.argwhere(~np.isnan(shades)):
        mean, spread = grid.cell(line, column)
        style = {"ha": "center", "va": "center", "color": "white" if shades[line, column] < 0.55 else "black"}
        place = {"xy": (column, line), "textcoords": "offset points", "in_layout": False}
        axes.annotate(mean, xytext=(0, 4 * bool(spread)), fontsize=8.5, **place, **style)
        if spread and len(grid.columns) <= 5:
            axes.annotate(spread, xytext=(0, -7), fontsize=6.5, **place, **style)


def _line_plot(axes: Any, grid: Grid) -> None:
    shapes = zip(cycle(_COLOURS), cycle("osD^vPX"))
    for label, mean, below, above, (colour, marker) in zip(grid.lines, *grid.curves, shapes, strict=False):
        axes.errorbar(
            range(len(mean)),
            mean,
            (below, above),
            label=label,
            color=colour,
            marker=marker,
            markersize=4,
            capsize=3,
            linestyle="none" if grid.across == "Method" else "solid",
        )
    axes.set(ylabel=grid.metric.title, yscale="log" if grid.log else "linear")
    if grid.flat and not grid.log:
        axes.update_datalim([(0, 0)])
        axes.autoscale_view()
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
