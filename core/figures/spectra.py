"""Distance spectra, overlaid."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from core.analysis.metrics import pair_distances, spectrum, user_views
from core.figures.error_rates import line_look
from core.figures.panels import LOG_AXIS, Panels
from core.figures.styles import Style
from core.model.constellation import Design


@lru_cache(maxsize=16)
def _steps(design: Design) -> list[tuple[list[float], list[int]]]:
    pairs = pair_distances(user_views(design)[0])
    spectra = spectrum(pairs.euclidean), spectrum(pairs.product)
    return [(distances.tolist(), np.cumsum(counts).tolist()) for distances, counts in spectra]


def spectra(designs: Sequence[Design], styles: Sequence[Style]) -> Panels:
    panels = Panels([2], 270, legend=True, gap=0.09)
    for design, style in zip(designs, styles, strict=True):
        look = line_look(panels, design.name, style)
        for panel, (distances, counts) in enumerate(_steps(design)):
            x, y = [distances[0], *distances], [0.8, *counts]
            first_only = look["marker"] | {"size": [11] + [0] * len(counts)}
            steps = look | {"line": look["line"] | {"shape": "hv"}, "marker": first_only}
            panels.add(panel, x, y, mode="lines+markers", showlegend=panel == 0, hoverinfo="x+y", **steps)
    for panel, (channel, name) in enumerate((("AWGN", "Euclidean"), ("fading", "Product"))):
        panels.label(panel, f"What counts in {channel}", f"{name} distance", "Pairs this close or closer")
        panels.y(panel).update(LOG_AXIS, exponentformat="none")
    products = [distances for design in designs for distances, _ in _steps(design)[1:]]
    narrow = max(d[-1] for d in products) < 100 * min(d[0] for d in products)
    ticks = {"dtick": "D2", "minorloglabels": "complete", "exponentformat": "none"} if narrow else {}
    panels.x(1).update(LOG_AXIS | ticks, tickangle=0)
    return panels
