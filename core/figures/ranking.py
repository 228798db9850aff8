"""How a ranking changes with the link: its Rice factor, its fading and code rate, and its spacing."""

from collections.abc import Mapping
from fractions import Fraction
from textwrap import wrap

import numpy as np

from core.channels import LinkSettings
from core.channels.families import MAP_RATES, RICE_FACTORS, SIGHTS, place_of_sight
from core.figures.error_rates import line_look
from core.figures.panels import LOG_AXIS, Panels, plot_text
from core.figures.styles import GREY, RING, Style
from core.methods.baselines import TITLES
from core.model.constellation import Design
from core.studies.comparison import made_by
from core.studies.ranking.leads import Curves, leads
from core.studies.ranking.winners import LOSS_DB, Grid, lead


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
    if starts := [each.start for each in leads(curves)[1:]]:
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
    panels.label(
        1, "Extra Eb/N0 over the best design", "Rice factor: 0 is Rayleigh, ∞ AWGN, grey your link", "dB"
    )
    return panels


def _short(design: Design) -> str:
    """For a small cell: a built-in design goes by its method, and the user's by the start of its name."""
    maker = made_by(design)
    built_in = design.name.endswith("precomputed") or design.name.startswith(f"{TITLES.get(maker)} (")
    name = design.name.partition(" (")[0] if built_in else design.name
    return plot_text(name if len(name) <= 12 else f"{name[:11]}…")


def winners_map(grid: Grid, styles: Mapping[str, Style]) -> Panels:
    """A cell for each link, in the colour of its winner. The colour is stronger where the gain is larger."""
    panels = Panels([1], 245)
    panels.stack = False
    panels.layout["margin"] |= {"l": 75, "r": 2}
    for y, row in enumerate(grid.values()):
        for x, ranking in enumerate(row):
            if (choice := ranking.choice) is None:
                continue
            saved, box = lead(ranking), {"x0": x - 0.48, "x1": x + 0.48, "y0": y - 0.46, "y1": y + 0.46}
            ahead_db = min(saved.db, 99) if saved and saved.ahead else 0.0
            strength = 0.14 + 0.46 * min(1, ahead_db / 10) ** 0.5
            panels.shape(0, type="rect", fillcolor=styles[choice.name].colour, opacity=strength, **box)
            text = _short(choice.design) + (f"<br><b>{ahead_db:.1f} dB</b>" if ahead_db else "")
            hover = [ranking.link.label, f"{choice.name} needs {choice.needed}"]
            if paper := ranking.first_made_by("cccp"):
                hover.append(f"{paper.name} needs {paper.needed}")
            words = {"text": [text], "hovertext": ["<br>".join(plot_text(line, 90) for line in hover)]}
            panels.add(0, [x], [y], mode="text", textfont={"size": 12}, hoverinfo="text", **words)
    rates = [str(Fraction(rate).limit_denominator(20)) if rate else "No code" for rate in MAP_RATES]
    kinds = ["<br>".join(wrap(kind, 10)) for kind in grid]
    for axis, titles, sign in ((panels.x(0), rates, 1), (panels.y(0), kinds, -1)):
        ticks = {"tickvals": [*range(len(titles))], "ticktext": titles, "tickangle": 0}
        axis.update(ticks, range=[-0.5, len(titles) - 0.5][::sign], showgrid=False, zeroline=False)
    panels.label(0, "The best design, by kind of fading and code rate", "Code rate")
    return panels


def against_spacing(
    losses: Mapping[str, Mapping[float, float]], styles: Mapping[str, Style], here: float | None
) -> Panels:
    """What each design loses in dB at each spacing in hertz. A line marks the spacing `here`."""
    panels = Panels([1], 175, legend=True)
    panels.stack = False
    panels.layout["legend"]["font"]["size"] = 12
    for name, loss in losses.items():
        look = line_look(panels, name, styles[name]) | {"marker": styles[name].marker(7), "showlegend": True}
        hover = "%{x:.3~s}Hz: %{y:.1f} dB<extra>%{fullData.name}</extra>"
        panels.add(0, [*loss], [*loss.values()], mode="lines+markers", hovertemplate=hover, **look)
    panels.level(0, LOSS_DB)
    if here:
        line = {"color": GREY, "width": 8}
        panels.shape(0, type="line", x0=here, x1=here, y0=0, y1=1, yref="y domain", line=line, opacity=0.3)
    panels.x(0).update(LOG_AXIS)
    panels.label(0, "Extra Eb/N0 over independent fading", "Spacing of the dimensions (Hz)", "dB")
    return panels
