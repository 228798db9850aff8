"""The designs' points, side by side on common axes."""

from collections.abc import Sequence

import streamlit as st

from core.analysis.metrics import user_views
from core.figures.panels import Panels
from core.figures.points import add_points, reach_of
from core.figures.styles import Style
from core.model.constellation import Design
from pages.figures.plot import draw
from pages.shell.text import plain

MOST_DIMENSIONS = 3
_ROOM, _LEAST_PANEL = 900, 95  # pixels: the page's width at 1280×720, and the least width of a plot
_LEAST_HEIGHT = 130  # stacked cards are wide enough for plots of this size
_STYLE = """<style>
.st-key-cards > div {{ flex: 0 0 calc((100% + 1rem) / {across} - 1.01rem) !important; min-width: 0; }}
@media (max-width: 1000px) {{ .st-key-cards > div {{ flex-basis: 100% !important; }} }}
</style>"""


def show_side_by_side(designs: Sequence[Design], styles: Sequence[Style], first: int) -> None:
    """A card for each design with its dimensions from `first` on. In a narrow window they stack."""
    views = [user_views(design)[0] for design in designs]
    count, reach = min(MOST_DIMENSIONS, max(map(len, views)) - first), reach_of(*views)
    across = min(len(designs), _ROOM // (count * _LEAST_PANEL), 4)
    size = min(210, _ROOM // (across * count) - 20)
    st.html(_STYLE.format(across=across))
    cards = st.container(horizontal=True, key="cards")
    for number, (design, points, style) in enumerate(zip(designs, views, styles, strict=True)):
        panels = Panels([count], size, gap=0.04)
        panels.stack = False
        panels.layout.update(height=max(size, _LEAST_HEIGHT) + 50, margin={"l": 25, "r": 2, "t": 24, "b": 26})
        for panel in range(count):
            if first + panel >= len(points):
                panels.hide(panel)
                continue
            labels = "index" if design.m <= (16 if size >= 180 else 8 if size >= 120 else 0) else ""
            trace = add_points(panels, panel, points[first + panel], style, reach, labels)
            trace["marker"]["size"] = max(4, trace["marker"]["size"] - 3 * (size < 180))
            panels.note(panel, f"Dimension {first + panel + 1}", 0.5, 1, xanchor="center", yanchor="bottom")
            panels.x(panel)["nticks"] = panels.y(panel)["nticks"] = 4
            panels.y(panel)["showticklabels"] = panel == 0
        with cards.container(border=True, gap=None):
            st.markdown(f"**{plain(design.name)}**")
            draw(panels, f"Points of {design.name}", key=f"card:{number}")
