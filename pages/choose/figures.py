"""The Eb/N0 that designs need, against the Rice factor."""

import numpy as np

from core.figures.panels import Panels, plot_text
from core.figures.styles import GREY
from core.studies.ranking.table import RICE_FACTORS, Entry, Ranking
from core.studies.ranking.verdict import papers_design
from pages.choose.controls import SIGHTS
from pages.figures.styles import styles_for

_MOST_CURVES = 6
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def plotted(ranking: Ranking) -> list[Entry]:
    """The choice, each design that leads somewhere, the reference and the paper's design, then the rest."""
    first = [
        ranking.choice,
        *(lead.entry for lead in ranking.leads()),
        ranking.reference,
        papers_design(ranking),
    ]
    wanted = dict.fromkeys(entry for entry in first if entry)
    more = [entry for entry in ranking.entries if entry.curve and entry not in wanted]
    shown = [*wanted, *more[: max(0, _MOST_CURVES - 1 - len(wanted))]][:_MOST_CURVES]
    return [entry for entry in ranking.entries if entry in shown]


def against_rice_factor(ranking: Ranking) -> Panels:
    """Above, what each design needs. Below, the same less the best, which makes the crossings visible."""
    panels, entries = Panels([1, 1], [90, 115], legend=True), plotted(ranking)
    panels.stack = False
    panels.layout["legend"]["font"]["size"] = 13
    panels.y(0)["domain"], panels.y(1)["domain"] = [0.64, 1], [0, 0.52]
    places = np.arange(len(RICE_FACTORS))
    best = np.min([entry.curve for entry in ranking.entries if entry.curve], axis=0)
    styles = styles_for([entry.design for entry in entries])
    for entry, style, dash in zip(entries, styles, _DASHES, strict=False):
        name = plot_text(entry.label, 40)
        for panel, values in enumerate((np.array(entry.curve), entry.curve - best)):
            panels.add(
                panel,
                places,
                values,
                mode="lines+markers",
                name=name,
                legendgroup=entry.design.name,
                showlegend=panel == 0,
                line={"color": style.colour, "dash": dash, "width": 2},
                marker={"symbol": style.symbol, "size": 7},
                hovertemplate="%{y:.2f} dB<extra>%{fullData.name}</extra>",
            )
    if starts := [lead.start for lead in ranking.leads()[1:]]:
        ring = {"symbol": "circle-open", "size": 18, "color": GREY, "line": {"width": 2}}
        hover = "The best design changes here.<extra></extra>"
        panels.add(1, starts, [0] * len(starts), marker=ring, hovertemplate=hover, cliponaxis=False)
    here = RICE_FACTORS.index(ranking.scenario.rice_factor)
    for panel in range(2):
        panels.x(panel).update(
            range=[-0.4, places[-1] + 0.4],
            tickvals=places,
            ticktext=list(SIGHTS),
            tickangle=0,
            zeroline=False,
        )
        panels.shape(
            panel,
            type="rect",
            x0=here - 0.3,
            x1=here + 0.3,
            y0=0,
            y1=1,
            yref=f"y{panel + 1 if panel else ''} domain",
            fillcolor=GREY,
            opacity=0.2,
        )
    # Low enough for the crossings to be large, but with at least two curves in view.
    nearest = sorted(1.4 * float(np.min(entry.curve - best)) for entry in entries)
    top = min(max(1.5, min(nearest[-1], 4), *nearest[:2]), 100)
    panels.y(1).update(range=[-0.06 * top, top], zeroline=False)
    panels.x(0)["showticklabels"] = False
    panels.label(0, "Eb/N0 needed", y="dB")
    panels.label(
        1, "Extra Eb/N0, compared with the best design", "Rice factor (the grey band is your link)", "dB"
    )
    return panels
