"""A sweep's rows as a table and as plots, and the design behind a row."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core.figures.panels import Panels
from core.figures.sweep import heat_map, line_plot
from core.methods.results import EXPLANATIONS
from core.model.errors import InputError
from core.studies.sweep.case import heading_of, value_text
from core.studies.sweep.columns import interval_columns, metrics_of, styles_of
from core.studies.sweep.decision import Decision
from core.studies.sweep.summary import Grid, axes_of, axes_to_hold, summarise
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.table import failures, table_of
from core.studies.sweep.verdict import verdict
from pages.figures.plot import draw
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.shell.text import plain
from pages.sweep.answer import show_answer, stated_need
from pages.terms import TERMS
from pages.widgets.design_view import actions, headline, show_points

_MOST_REASONS = 5
_MOST_LINES = 60


def show_results(sweep: Sweep, growing: bool) -> None:
    table, number = table_of(sweep, by_arrival=growing), address.read("run", None)

    def show_rows() -> None:
        sides, key = st.columns([2, 3] if number else 1), f"sweep:table:{sweep.id}"
        with sides[0]:
            _show_table(sweep, table, key, growing)
        if number:
            with sides[1], guarded():
                _show_run(sweep, number, key)

    plot = partial(_show_plot, sweep, table)
    controls.views(
        {
            "Answer": lambda: show_answer(Decision(sweep.plan, table, stated_need())),
            "Lines": partial(plot, line_plot),
            "Heat map": partial(plot, heat_map),
            "Table": show_rows,
        }
    )
    reasons = failures(table)
    for reason in reasons[:_MOST_REASONS]:
        st.warning(plain(reason), icon=":material/info:")
    if len(reasons) > _MOST_REASONS:
        st.caption("The table's Note column gives the reasons for the other failed runs.")


def _open_clicked(key: str, numbers: pd.Series, growing: bool) -> None:
    for line, _ in st.session_state[key]["selection"]["cells"]:
        if line < len(numbers):
            address.write({"run": numbers.iloc[line]})
    if growing:  # in a sorted table the highlight would stay put while other rows move under it
        _unselect(key)


def _unselect(key: str) -> None:
    st.session_state[key] = {"selection": {"cells": []}}


def _show_table(sweep: Sweep, table: pd.DataFrame, key: str, growing: bool) -> None:
    number = st.column_config.NumberColumn
    helps = TERMS | {heading_of(own): own.help for own in sweep.plan.parameters}
    helps |= {metric.title: metric.meaning for metric in metrics_of(sweep.plan)}
    helps |= dict.fromkeys(interval_columns(sweep.plan), TERMS["95% interval"])
    columns = {
        name: number(help=helps.get(name), format=style, pinned=name == "Run")
        for name, style in styles_of(sweep.plan).items()
        if style != "%s"
    }
    st.dataframe(
        table,
        key=key,
        height=min(318, 38 + 35 * max(1, len(table))),
        hide_index=True,
        placeholder="–",
        column_config=columns,
        selection_mode="single-cell",
        on_select=partial(_open_clicked, key, table["Run"], growing),
    )
    st.caption("Click a row to open its design, or a heading to sort. Compare MPDs only at equal diversity.")


def _show_plot(sweep: Sweep, table: pd.DataFrame, figure: Callable[[Grid], Panels]) -> None:
    plan, held = sweep.plan, dict[str, Any]()
    axes, metrics = axes_of(plan), {metric.key: metric for metric in metrics_of(plan)}
    with st.container(horizontal=True):
        judged = next(metric for metric in metrics.values() if metric.best and metric.key != "med")
        metric = controls.choice("Show", "metric", metrics, judged, title=lambda metric: metric.title)
        across = controls.choice("Across", "across", [*axes])
        crowded = axes_to_hold(plan, across)
        for name in (name for name in axes if name != across):
            values = {"All": None} | {value_text(value): value for value in axes[name]}
            value = controls.choice(name, f"hold-{name}", values, axes[name][0] if name in crowded else None)
            if value is not None:
                held[name] = value
    grid = summarise(plan, table, metric, across, held)
    if len(grid.lines) > _MOST_LINES:
        st.info(f"That is {len(grid.lines):,} lines, too many to read. Choose a value in place of All.")
    elif grid.empty:
        st.info("No run has a result for this choice yet.")
    else:
        draw(figure(grid), f"{grid.title} across {across}", key=f"sweep:{figure.__name__}")
    spread = " The figure shows the mean of the repeats, and their range." if len(plan.seeds) > 1 else ""
    st.caption(plain(metric.meaning + spread))
    if sentences := verdict(plan, table):
        st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))


def _close(key: str) -> None:
    address.write({"run": None})
    _unselect(key)  # so that the same cell can be clicked again


def _show_run(sweep: Sweep, number: str, key: str) -> None:
    """The row holds its design, so nothing is computed."""
    with st.container(horizontal=True, vertical_alignment="center"):
        heading = st.empty()
        st.button("Close", icon=":material/close:", type="tertiary", on_click=_close, args=(key,))
    if not (number.isdecimal() and len(number) < 10):
        raise InputError(f"The run number must be a whole number, not {number!r:.20}.")
    row = sweep.journal.row(int(number))
    heading.markdown(f"**{plain(row.title)}**", width="stretch")
    design = row.design()
    headline(design)
    show_points(design, "sweep:design", 190)
    actions(design, "sweep:design")
    explanation = {stop.value: text for stop, text in EXPLANATIONS.items()}.get(row.stop, "")
    st.caption(plain(f"{explanation} {row.note}"))
