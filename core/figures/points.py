"""Figures of the points themselves."""

from collections.abc import Sequence

import numpy as np

from core.analysis.metrics import closest_pairs
from core.figures.panels import Panels, Spec, grid
from core.figures.styles import GREY, STYLES, Style, numbered
from core.model.constellation import ComplexArray, FloatArray, bit_labels

MOST_DIMENSIONS = 12
_SIDES = {  # Plotly's name for each place of a label, the most natural first
    f"{row} {column}": complex(across, up)
    for column, across in (("center", 0), ("right", 1), ("left", -1))
    for row, up in (("top", 1), ("bottom", -1), ("middle", 0))
    if across or up
}
_NUMBERED_SIZE, _RING_SIZE = 18, 28


def reach_of(*arrays: ComplexArray) -> float:
    return 1.17 * max(max(np.abs(a.real).max(initial=0), np.abs(a.imag).max(initial=0)) for a in arrays)


def coordinates(points: ComplexArray) -> Spec:
    return {"x": points.real.tolist(), "y": points.imag.tolist()}


def _label_places(pixels: ComplexArray, letters: int, sizes: FloatArray) -> list[str]:
    """For each point the side on which its label covers least of the markers and of the other labels."""
    half = complex(3.4 * letters + 1, 6.5)
    sides = np.array(list(_SIDES.values()))
    radii, chosen = sizes[:, None] / 2, np.zeros(len(pixels), dtype=int)
    places = pixels[:, None] + sides.real * (radii + half.real) + 1j * sides.imag * (radii + half.imag)

    def covered(gaps: ComplexArray, reach: complex | ComplexArray) -> FloatArray:
        return ((reach.real - abs(gaps.real)).clip(0) * (reach.imag - abs(gaps.imag)).clip(0)).sum(axis=1)

    for index in 2 * list(range(len(pixels))):
        others, own = np.arange(len(pixels)) != index, places[index, :, None]
        on_markers = covered(own - pixels[others], half + sizes[others] / 2 * (1 + 1j))
        on_labels = covered(own - places[others, chosen[others]], 2 * half)
        chosen[index] = np.argmin(on_markers + on_labels + np.arange(len(sides)))
    return [list(_SIDES)[side] for side in chosen]


def add_points(
    panels: Panels,
    panel: int,
    row: ComplexArray,
    style: Style,
    reach: float,
    labels: str = "",
    ringed: Sequence[int] = (),
    **more: object,
) -> Spec:
    """One dimension's points. `labels` is "", "index", or "bits", which also numbers the markers.

    The labels of the `ringed` points keep clear of their rings.
    """
    numbers, bits = [str(index) for index in range(len(row))], bit_labels(len(row))
    x, y = row.real.tolist(), row.imag.tolist()
    look = style.marker(12 if len(row) <= 16 else 8 if len(row) <= 64 else 5)
    if labels == "bits":
        look |= {"symbol": "circle", "size": _NUMBERED_SIZE}
    names = [f"{number} {label}" for number, label in zip(numbers, bits, strict=True)]
    hover = "point %{hovertext}<br>%{x:.3f}, %{y:.3f}<extra></extra>"
    added = panels.add(panel, x, y, marker=look, hovertext=names, hovertemplate=hover, **more)
    panels.square(panel, reach)
    quiet = {"hoverinfo": "skip", "cliponaxis": False, "legendgroup": more.get("legendgroup", "")}
    if labels:
        text = bits if labels == "bits" else numbers
        sizes = np.where(np.isin(np.arange(len(row)), ringed), _RING_SIZE, look["size"])
        font: Spec = {"size": 13 if len(row) <= 16 else 11}
        places = _label_places(row / reach * panels.heights[panel] / 2, len(text[-1]), sizes)
        unseen = {"marker": {"size": sizes.tolist(), "opacity": 0}} | quiet
        panels.add(panel, x, y, mode="markers+text", text=text, textfont=font, textposition=places, **unseen)
    if labels == "bits":
        font = {"color": "white" if style in STYLES[0:5:2] else "black", "size": 12, "weight": 700}
        alone = (abs(row[:, None] - row) < 0.02 * reach).sum(axis=1) == 1  # stacked numbers cannot be read
        inside = [number if free else "" for number, free in zip(numbers, alone, strict=True)]
        panels.add(panel, x, y, mode="text", text=inside, textfont=font, **quiet)
    return added


def labels_that_fit(k: int, m: int) -> str:
    room = 16 if grid(k)[0] <= 3 else 8
    return "bits" if m <= room else "index" if m <= (64 if k <= 2 else 2 * room) else ""


def dimensions(points: ComplexArray, style: Style, height: int = 330) -> Panels:
    """A scatter for each dimension of a (K, M) array, with the pairs that set the MED and the MPD joined."""
    k, m = min(len(points), MOST_DIMENSIONS), points.shape[1]
    rows = grid(k)
    height = (height if m <= 16 else 400) if k <= 2 else min(height, 260 if rows[0] == 3 else 190)
    panels, (med, mpd) = Panels(rows, height, legend=True, gap=0.055), closest_pairs(points)
    marks = (med, "MED", GREY, "solid", _RING_SIZE - 5), (mpd, "MPD", STYLES[4].colour, "dot", _RING_SIZE)
    for panel, row in enumerate(points[:k]):
        for pair, name, colour, dash, size in marks:
            panels.add(
                panel,
                **coordinates(row[list(pair)]),
                mode="lines+markers",
                hoverinfo="skip",
                line={"color": colour, "dash": dash, "width": 3},
                marker=Style(colour, "circle").marker(size, hollow=True),
                name=f"{name} is set by points {pair[0]} and {pair[1]}",
                legendgroup=name,
                showlegend=panel == 0,
            )
        add_points(panels, panel, row, style, reach_of(points), labels_that_fit(k, m), [*med, *mpd])
        panels.label(panel, f"Dimension {panel + 1}", y="Imaginary" if panel % rows[0] == 0 else "")
        panels.label(panel, x="Real" if panel + rows[0] >= k else "")
    panels.hide(*range(k, panels.count))
    return panels


def add_overlay(
    panels: Panels, panel: int, points: ComplexArray, reach: float, labels: str, legend: bool
) -> None:
    for k, row in enumerate(points[:MOST_DIMENSIONS]):
        style = numbered(k)
        more = {"name": f"Dimension {k + 1}", "legendgroup": str(k), "showlegend": legend}
        add_points(panels, panel, row, style, reach, labels, (), **more)
        if labels:
            panels.data[-1]["textfont"]["color"] = style.colour


def overlay(points: ComplexArray) -> Panels:
    """The paper's view: all dimensions in one plane."""
    panels = Panels([1], 330, legend=True)
    add_overlay(panels, 0, points, reach_of(points), "index" if points.size <= 64 else "", legend=True)
    panels.label(0, x="Real", y="Imaginary")
    return panels
