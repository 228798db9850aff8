"""The Eb/N0 that the paper's design and its rivals need, against the code rate."""

from collections.abc import Sequence

from core.channels import AnyChannel, as_link
from core.figures.error_rates import line_look
from core.figures.panels import Panels
from core.figures.styles import GREY, METHOD_STYLES, Style
from core.studies.behind_a_code import RATES, TITLES, ebn0_db


def needed_by_rate(channels: Sequence[AnyChannel], height: int, titles: Sequence[str] = ()) -> Panels:
    """One panel for each channel. Gray QAM is dashed and drawn last, because another curve runs along it."""
    panels = Panels([len(channels)], height, legend=True)
    for panel, channel in enumerate(channels):
        for place, name in reversed(list(enumerate(TITLES))):
            style = METHOD_STYLES[name] if place else Style(GREY, "x-thin-open")
            line = {"color": style.colour, "width": 2.5, "dash": "solid" if place else "dash"}
            look = line_look(panels, TITLES[name], style) | {"line": line, "marker": style.marker(10)}
            needed = [round(ebn0_db(name, channel, rate), 2) for rate in RATES]
            panels.add(panel, RATES, needed, mode="lines+markers", showlegend=panel == 0, **look)
        panels.label(
            panel, titles[panel] if titles else as_link(channel).label, "Code rate", "Eb/N0 needed (dB)"
        )
    return panels
