"""The picture on the Home page."""

from core.analysis.union_bound import union_bound
from core.figures.error_rates import BOUND, add_line, ber_axes
from core.figures.panels import Panels
from core.figures.points import add_points, reach_of
from pages.figures.styles import styles_for
from pages.widgets import shelf

_TITLES = {"beko": "Designed for noise alone", "ber": "Designed for fading"}
_EBN0_DB = list(range(15, 31))


def two_designs() -> Panels:
    designs = [shelf.gallery_design(method, 2, 16) for method in _TITLES]
    panels, reach = Panels([3], 215), reach_of(*(design.unit for design in designs))
    styles = styles_for(designs)
    for panel, (design, style, title) in enumerate(zip(designs, styles, _TITLES.values(), strict=True)):
        add_points(panels, panel, design.unit[0], style, reach)
        panels.label(panel, title, x="16 points, in the first of 2 dimensions")
        bound = [union_bound(design, value, "rayleigh") for value in _EBN0_DB]
        add_line(panels, 2, _EBN0_DB, bound, design.name, style, BOUND)
    ber_axes(panels, 2, "Their errors in fading (upper bound)", _EBN0_DB, 1e-6)
    panels.y(2)["range"][1] = -2
    panels.label(2, x="Signal-to-noise ratio Eb/N0, dB")
    return panels
