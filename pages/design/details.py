"""The tabs behind the overview. Each takes the run, and its design followed by Beko's if there is one."""

import statistics
from collections.abc import Callable, Sequence

import pandas as pd
import streamlit as st

from core.figures.convergence import solver_curves, starts_cloud
from core.figures.points import overlay, side_by_side
from core.model.constellation import Design
from core.store.published import table_one
from core.studies.comparison import profile
from core.studies.with_beko import WithBeko
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell.text import figure
from pages.widgets.design_view import show_points
from pages.widgets.tables import show_metrics, show_table


def _points(run: WithBeko, designs: Sequence[Design]) -> None:
    show_points(designs[0], "design", 290)
    st.caption(
        "These are the coordinates as they are saved. The overview may show them rotated or reflected."
    )


def _convergence(run: WithBeko, designs: Sequence[Design]) -> None:
    curves = solver_curves(run.result.trace, run.result.settings.algorithm, styles_for(designs)[0])
    draw(curves, "Convergence of the chosen start")


def _beside(run: WithBeko, designs: Sequence[Design]) -> None:
    rows = [
        (design.name, figure(m.med), figure(m.mpd), f"{m.diversity} of {m.k}")
        for design, m in ((design, profile(design).metrics) for design in designs)
    ]
    if row := table_one().get((run.result.settings.k, run.result.settings.m)):
        rows.append(("CCCP, published in Table I", f"{row.med:g}", f"{row.mpd:g}", "not given"))
        rows.append(("Beko, published in Table I", f"{row.beko_med:g}", f"{row.beko_mpd:g}", "not given"))
    if run.beko:
        mpds = [start.mpd for start in run.beko.starts]
        draw(side_by_side(designs, styles_for(designs)), "Points beside Beko's")
        st.caption(
            f"Beko's method ignores MPD, so its MPD changes with the random start. Over {len(mpds)} starts "
            f"it ranged from {figure(min(mpds))} to {figure(max(mpds))}, with a median of "
            f"{figure(statistics.median(mpds))}."
        )
    show_table(pd.DataFrame(rows, columns=["Design", "MED", "MPD", "Diversity"]))


def _starts(run: WithBeko, designs: Sequence[Design]) -> None:
    result = run.result
    draw(starts_cloud([result, run.beko] if run.beko else [result], styles_for(designs)), "All starts")
    st.caption(f"Of {len(result.starts)} starts, the chosen one has {result.settings.algorithm.rule}.")


DETAILS: dict[str, Callable[[WithBeko, Sequence[Design]], None]] = {
    "Points": _points,
    "Convergence": _convergence,
    "Beside Beko": _beside,
    "All starts": _starts,
    "Overlay": lambda run, designs: draw(overlay(designs[0].unit), "All dimensions in one plane"),
    "All metrics": lambda run, designs: show_metrics(designs),
}
