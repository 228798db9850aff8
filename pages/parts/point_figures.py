"""Figures of the points themselves."""

from collections.abc import Sequence

import numpy as np

from core.constellation import Codebook, ComplexArray, Design, bit_labels
from core.metrics import closest_pairs, user_views
from pages.parts.plot import Panels, Spec, grid
from pages.parts.styles import GREY, STYLES, Style
from pages.parts.text import plot_text

MOST_DIMENSIONS = 12
_PLACES = [
    f"{row} {side}"
    for row, side in zip(
        ("middle", "top", "top", "top", "middle", "bottom", "bottom", "bottom"),
        ("right", "right", "center", "left", "left", "left", "center", "right"),
        strict=True,
    )
]


def reach_of(*arrays: ComplexArray) -> float:
    return 1.25 * max(max(np.abs(a.real).max(initial=0), np.abs(a.imag).max(initial=0)) for a in arrays)


def marker(style: Style, m: int) -> Spec:
    return {"color": style.colour, "symbol": style.symbol, "size": 12 if m <= 16 else 8 if m <= 64 else 5}


def _label_places(row: ComplexArray, reach: float) -> list[str]:
    """For each point the side with the most room, away from points and from labels already placed."""
    offsets = np.exp(2j * np.pi * np.arange(8) / 8)
    offsets = reach * (0.2 * offsets.real + 0.1j * offsets.imag)
    taken, places = list(row), []
    for index, point in enumerate(row):
        gaps = (point + offsets)[:, None] - np.delete(taken, index)
        room = np.hypot(gaps.real / 2.2, gaps.imag).min(axis=1).clip(max=0.12 * reach)
        outside = np.abs((point + 1.6 * offsets).real) > reach
        side = int(np.argmax(room - reach * outside + 0.01 * reach * (np.arange(8) == 2)))
        taken.append(point + offsets[side])
        places.append(_PLACES[side])
    return places


def add_points(
    panels: Panels,
    panel: int,
    row: ComplexArray,
    style: Style,
    reach: float,
    labels: str = "",
    **more: object,
) -> Spec:
    """One dimension's points; `labels` is "", "index" or "bits"."""
    names = [f"{index}: {bits}" if bits else str(index) for index, bits in enumerate(bit_labels(len(row)))]
    trace: Spec = {"marker": marker(style, len(row)), "hovertext": names}
    trace["hovertemplate"] = "point %{hovertext}<br>%{x:.3f}, %{y:.3f}<extra></extra>"
    if labels:
        text = names if labels == "bits" else [str(index) for index in range(len(row))]
        trace |= {"mode": "markers+text", "text": text, "textposition": _label_places(row, reach)}
        trace |= {"textfont": {"size": 13 if len(row) <= 16 else 11}, "cliponaxis": False}
    panels.square(panel, reach)
    return panels.add(panel, row.real.tolist(), row.imag.tolist(), **(trace | more))


def labels_that_fit(k: int, m: int) -> str:
    room = 16 if k <= 2 else 8 if k <= 3 or k in (5, 6, 9) else 4
    return "bits" if m <= room else "index" if m <= 4 * room else ""


def dimensions(points: ComplexArray, style: Style, height: int = 330) -> Panels:
    """A scatter for each dimension of a (K, M) array, with the pairs that set the MED and the MPD joined."""
    k, m = min(len(points), MOST_DIMENSIONS), points.shape[1]
    rows = grid(k)
    panels = Panels(
        rows, height if k <= 2 else min(height, 250 if rows[0] == 3 else 190), legend=True, gap=0.055
    )
    marks = list(
        zip(closest_pairs(points), ("MED", "MPD"), (GREY, STYLES[4].colour), ("solid", "dot"), strict=True)
    )
    for panel, row in enumerate(points[:k]):
        for pair, name, colour, dash in marks:
            ends = row[list(pair)]
            panels.add(
                panel,
                ends.real.tolist(),
                ends.imag.tolist(),
                mode="lines+markers",
                hoverinfo="skip",
                line={"color": colour, "dash": dash, "width": 3},
                marker={"symbol": "circle-open", "size": 19 if name == "MED" else 25, "line": {"width": 2}},
                name=f"{name} is set by points {pair[0]} and {pair[1]}",
                legendgroup=name,
                showlegend=panel == 0,
            )
        add_points(panels, panel, row, style, reach_of(points), labels_that_fit(k, m))
        panels.label(panel, f"Dimension {panel + 1}", *(("Real", "Imaginary") if k <= 2 else ()))
    for panel in range(k, panels.count):
        panels.hide(panel)
    return panels


def add_overlay(
    panels: Panels, panel: int, points: ComplexArray, reach: float, labels: str, legend: bool
) -> None:
    for k, row in enumerate(points[:MOST_DIMENSIONS]):
        style = Style(STYLES[k % 8].colour, STYLES[(k + k // 8) % 8].symbol)
        more = {"name": f"Dimension {k + 1}", "legendgroup": str(k), "showlegend": legend}
        trace = add_points(panels, panel, row, style, reach, labels, **more)
        trace.setdefault("textfont", {})["color"] = style.colour


def overlay(points: ComplexArray) -> Panels:
    """The paper's view: all dimensions in one plane."""
    panels = Panels([1], 330, legend=True)
    add_overlay(panels, 0, points, reach_of(points), "index" if points.size <= 64 else "", legend=True)
    panels.label(0, x="Real", y="Imaginary")
    return panels


def side_by_side(designs: Sequence[Design], styles: Sequence[Style], first: int = 0) -> Panels:
    """Up to three dimensions from `first` on, a row each, with a column for each design, all on common axes."""
    views = [user_views(design)[0] for design in designs]
    shown = range(first, min(first + 3, max(map(len, views))))
    across = len(designs) * len(shown) <= 4  # then one row holds everything
    rows = [len(designs) * len(shown)] if across else [len(shown)] * len(designs)
    panels, reach = Panels(rows, 200 if rows[0] == 4 else 240, legend=True, gap=0.05), reach_of(*views)
    for number, (design, points, style) in enumerate(zip(designs, views, styles, strict=True)):
        name = plot_text(design.name) + (", user 1" if isinstance(design, Codebook) else "")
        for column, k in enumerate(shown):
            panel = number * len(shown) + column
            if k >= len(points):
                panels.hide(panel)
                continue
            more = {"name": name, "legendgroup": str(number), "showlegend": column == 0}
            add_points(panels, panel, points[k], style, reach, "index" if design.m <= 16 else "", **more)
            panels.label(panel, f"Dimension {k + 1}")
    return panels
