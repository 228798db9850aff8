from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from core.studies.sweep.columns import metrics_of
from core.studies.sweep.store import create_sweep
from core.studies.sweep.summary import MOST_LINES, axes_of, summarise, views_of
from core.studies.sweep.table import table_of


def metric(plan, key):
    return next(each for each in metrics_of(plan) if each.key == key)


def test_a_cell_holds_the_mean_and_the_range_over_seeds(plan, finished):
    sweep = finished(plan(seeds=(0, 1, 2)))
    grid = summarise(sweep.plan, table_of(sweep), metric(sweep.plan, "mpd"), "M", {})
    assert (grid.columns, grid.lines) == (["4", "8"], ["CCCP, λ = 0.25", "CCCP, λ = 0.5", "Beko"])
    for (line, lam), (column, m) in product(enumerate((0.25, 0.5, None)), enumerate((4, 8))):
        values = [row.metrics["mpd"] for row in sweep.journal.rows() if row.case[2:4] == (m, lam)]
        cell = [array[line, column] for array in (grid.mean, grid.low, grid.high, grid.seeds)]
        assert cell == pytest.approx([sum(values) / 3, min(values), max(values), 3])
    assert grid.cell(2, 0) == (f"{grid.mean[2, 0]:.4g}", f"{grid.low[2, 0]:.4g} – {grid.high[2, 0]:.4g}")


def test_a_method_without_lambda_is_level_across_it(plan, finished):
    sweep = finished(plan())
    grid = summarise(sweep.plan, table_of(sweep), metric(sweep.plan, "mpd"), "λ", {"M": 8})
    assert (grid.lines, grid.title) == (["CCCP", "Beko"], "MPD for M = 8")
    beko = [row.metrics["mpd"] for row in sweep.journal.rows() if row.case[:4] == ("beko", 2, 8, None)]
    assert list(grid.mean[1]) == pytest.approx([np.mean(beko)] * 2)


def test_an_mpd_without_full_diversity_is_plotted_as_zero_and_listed_as_it_is(plan, finished):
    made = plan(ms=(4,), methods=("beko",), seeds=(0,))
    row, sweep = finished(made).journal.row(1), create_sweep(made)
    sweep.journal.path.write_bytes(replace(row, metrics=row.metrics | {"mpd": 2.0, "diversity": 1}).to_line())
    assert table_of(sweep)["MPD"][0] == 2
    assert summarise(made, table_of(sweep), metric(made, "mpd"), "M", {}).mean[0, 0] == 0


def test_failed_and_missing_runs_leave_gaps(plan, finished):
    made = plan(ms=(4, 6), methods=("ber",))
    grid = summarise(made, table_of(finished(made)), metric(made, "med"), "M", {})
    assert np.isnan(grid.mean).tolist() == [[False, True]]
    assert grid.cell(0, 1) == ("", "")
    assert summarise(made, table_of(create_sweep(made)), metric(made, "med"), "M", {}).empty


def test_a_ber_of_zero_stays_off_the_log_scale(plan, finished):
    sweep = finished(plan(ms=(2, 64), ks=(1,), methods=("beko",), starts=1, ebn0_db=(14,), channel="awgn"))
    grid = summarise(sweep.plan, table_of(sweep), metric(sweep.plan, "ber_14"), "M", {})
    assert (grid.log, grid.mean[0, 0], grid.shades[0, 0]) == (True, 0, 0)
    assert np.isnan(grid.curves[0]).tolist() == [[True, False]]
    assert table_of(sweep)["BER at 14 dB, high"][0] > 0


def test_the_views_of_a_large_sweep_are_readable_and_cover_it(plan):
    made = plan(ks=(1, 2, 3), ms=(4, 8, 16, 32, 64), lambdas=(0, 1, 2, 3))
    across, table = next(iter(axes_of(made))), table_of(create_sweep(made))
    grids = [summarise(made, table, metric(made, "med"), across, held) for held in views_of(made, across)]
    assert across == "M"
    assert max(len(grid.lines) for grid in grids) <= MOST_LINES
    assert sum(grid.mean.size for grid in grids) == len(made.cases)
