"""Shows a figure on a page."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.io.json import to_json_plotly

from core.figures.panels import Panels, plot_text
from core.reports.origin import Origin
from core.reports.report import figure_report
from pages.figures.printing import open_printing, show_printing
from pages.shell.internals import served_address

_PLOTLY = Path(plotly.__file__).with_name("package_data") / "plotly.min.js"
_STYLE = """.conlab-figure .modebar { top: -6px !important; }
.conlab-figure .modebar-btn[data-title^="Save"] svg { width: 1.8em; }"""
_SCRIPT = Path(__file__).with_name("canvas.js").read_text(encoding="utf-8")


def draw(
    panels: Panels,
    name: str,
    key: str = "",
    on_click: Callable[[Any], None] | None = None,
    play: int = 0,
    origin: Origin | None = None,
) -> None:
    """Show a figure. `name` says what it is, to screen readers and in the names of its files.

    A saved picture names the designs of `origin`, with their size and λ.
    `on_click` gets the `customdata` of a clicked marker. With `play`, a new figure plays its frames once, at
    that many milliseconds each, unless the user prefers reduced motion.

    `st.plotly_chart` is not used because it builds the chart anew whenever the data change, so that a live
    view blinks; canvas.js updates it in place.
    """
    key, height = f"figure:{key or name}".replace("__", "-"), panels.layout["height"]
    report = figure_report(panels, name, origin or Origin())
    if not (library := served_address(_PLOTLY)):  # Plotly's own script, so that no network is needed
        st.plotly_chart(panels.plotly(), key=key)
        return
    canvas = st.components.v2.component("conlab_figure", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    data = {
        "figure": to_json_plotly(panels.spec),
        "library": library,
        "name": name,
        "filename": report.filename(""),
        "heading": plot_text(report.heading, 120),
        "printable": panels.printable,
        "height": height,
        "stack": panels.stack,
        "play": play,
        "clickable": on_click is not None,
    }

    def clicked() -> None:
        # A click can arrive after its figure has left the page.
        if on_click and (value := st.session_state.get(key, {}).get("clicked")):
            on_click(value[0])

    canvas(key=key, data=data, on_clicked_change=clicked, on_print_change=partial(open_printing, key))
    show_printing(lambda: report, key)
