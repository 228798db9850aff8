"""The Eb/N0 that designs need, against the Rice factor."""

from collections.abc import Mapping

import numpy as np

from core.channels import LinkSettings
from core.channels.families import RICE_FACTORS, SIGHTS, place_of_sight
from core.figures.error_rates import line_look
from core.figures.panels import Panels
from core.figures.styles import GREY, RING, Style
from core.studies.ranking.leads import Curves, leads


def against_rice_factor(curves: Curves, styles: Mapping[str, Style], link: LinkSettings) -> Panels:
    """Above, what each design in `styles` needs. Below, the same less the best, which shows the crossings."""
    panels, places = Panels([1, 1], [70, 105], legend=True), np.arange(len(RICE_FACTORS))
    panels.stack = False
    panels.layout["legend"]["font"]["size"] = 12
    panels.y(0)["domain"], panels.y(1)["domain"] = [0.66, 1], [0, 0.52]
    values = {name: np.minimum(curve, 1e3) for name, curve in curves.items()}
    best = np.min([*values.values()], axis=0)
    for name, style in styles.items():
        look = line_look(panels, name, style) | {"marker": style.marker(7), "mode": "lines+markers"}
        for panel, y in enumerate((curves[name], values[name] - best)):
            hover = "%{y:.2f} dB<extra>%{fullData.name}</extra>"
            panels.add(panel, places, y, showlegend=panel == 0, hovertemplate=hover, **look)
    if starts := [lead.start for lead in leads(curves)[1:]]:
        hover = "The best design changes here.<extra></extra>"
        panels.add(
            1, starts, [0] * len(starts), marker=RING | {"size": 18}, hovertemplate=hover, cliponaxis=False
        )
    for panel in range(2):
        panels.x(panel).update(
            range=[-0.4, places[-1] + 0.4], tickvals=places, ticktext=SIGHTS, tickangle=0, zeroline=False
        )
        if (here := place_of_sight(link)) is not None:
            band = {"x0": here - 0.3, "x1": here + 0.3, "y0": 0, "y1": 1, "fillcolor": GREY, "opacity": 0.2}
            panels.shape(panel, type="rect", yref=f"y{panel + 1 if panel else ''} domain", **band)
    # Low enough for the crossings to be large, but with at least two curves in view.
    nearest = sorted(1.4 * float(np.min(values[name] - best)) for name in styles)
    top = min(max(1.5, min(nearest[-1], 4), *nearest[:2]), 100)
    panels.y(1).update(range=[-0.06 * top, top], zeroline=False)
    panels.x(0)["showticklabels"] = False
    panels.label(0, "Eb/N0 needed", y="dB")
    panels.label(1, "Extra Eb/N0 over the best design", "Rice factor (the grey band is your link)", "dB")
    return panels
