import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from core.links.coded import CodedLink
from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.store.curves import recall_curve, remember_curve
from core.studies.link_bounds import link_ebn0_needed, suited_ebn0
from core.studies.simulations import Run, recalled, simulate_runs

NOISE, FADING = (SingleUserLink(baseline("chen", 2, 4), channel) for channel in ("awgn", "rayleigh"))
SHORT = BerSettings(ebn0_db=(2, 6, 10), min_errors=50, max_bits=20_000)
LONG = replace(SHORT, min_errors=2000, max_bits=80_000)


def points(curves):
    return [curve.points for curve in curves]


@pytest.mark.parametrize("link", [NOISE, CodedLink(NOISE, 0.5, 40)])
def test_what_is_remembered_never_changes_a_result(link):
    for settings in (SHORT, LONG, SHORT, replace(LONG, ebn0_db=(4, 6)), replace(SHORT, seed=1)):
        fresh = points(simulate([link], settings))
        assert points(simulate_runs([Run(link, settings)])) == fresh
        assert points([recalled(Run(link, settings))]) == fresh


def test_a_remembered_curve_is_not_simulated_again(monkeypatch):
    simulate_runs([Run(NOISE, SHORT)])
    monkeypatch.setattr(SingleUserLink, "count", None)
    assert simulate_runs([Run(NOISE, SHORT)])[0].finished
    assert not recall_curve(NOISE, LONG).finished


def test_a_stopped_run_is_remembered_and_goes_on():
    cancel = threading.Event()
    (part,) = simulate_runs([Run(NOISE, LONG)], progress=lambda _: cancel.set(), cancel=cancel)
    assert part.points and not part.finished
    assert recall_curve(NOISE, LONG).points == part.points
    assert points(simulate_runs([Run(NOISE, LONG)])) == points(simulate([NOISE], LONG))


def test_no_report_is_older_than_the_one_before():
    reports = []

    def slow(curves):
        time.sleep(0.05 if len(reports) % 2 else 0)  # lets the other thread overtake, if it can
        reports.append([sum(point.bits for point in curve.points) for curve in curves])

    curves = simulate_runs([Run(NOISE, LONG), Run(FADING, LONG)], progress=slow)
    assert all(list(counts) == sorted(counts) for counts in zip(*reports, strict=True))
    assert reports[-1] == [sum(point.bits for point in curve.points) for curve in curves]
    assert points(curves) == points(simulate([NOISE, FADING], LONG))


def test_tabs_that_remember_at_once_lose_no_point_and_no_count():
    (whole,) = simulate([NOISE], replace(SHORT, ebn0_db=tuple(range(12))))
    pieces = [replace(whole, points=(point,)) for point in whole.points]
    shorter = [replace(whole, points=(replace(p, frames=1, stop="running"),)) for p in whole.points]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(remember_curve, pieces + shorter))
    assert recall_curve(NOISE, whole.settings).points == whole.points


@pytest.mark.parametrize("antennas", [1, 8])
@pytest.mark.parametrize("rice_factor", [0, 5, 1000])
def test_the_automatic_range_crosses_the_target(rice_factor, antennas):
    link = SingleUserLink(NOISE.design, "rician", rice_factor=rice_factor, antennas=antennas)
    values = suited_ebn0([link], 1e-5)
    assert values[4] < link_ebn0_needed(link, 1e-5) < values[-1] and len(values) <= 16


BPSK = SingleUserLink(baseline("qam", 1, 2), "awgn")


@pytest.mark.parametrize(("values", "onward"), [((2, 14), False), ((0, 1), True), ((20, 21), True)])
def test_points_are_added_until_the_crossing_of_bpsk_is_known(values, onward):
    run = Run(BPSK, BerSettings(ebn0_db=values, max_bits=400_000), 1e-3, onward)
    (curve,) = simulate_runs([run])
    found = run.needed(curve)
    assert abs(found.db - 6.79) < found.margin_db + 0.04 < 0.2  # ½ erfc(√(Eb/N0)) is 0.001 at 6.79 dB
    assert recalled(run).finished and recalled(run).points == curve.points


def test_typed_values_are_not_extended_and_an_error_floor_never_crosses():
    twins = SingleUserLink(Constellation([[1, 1 + 1e-14, -1, -1 + 1e-14]]), "awgn")
    run = Run(twins, SHORT, 1e-3)
    (typed,), (followed,) = simulate_runs([run]), simulate_runs([replace(run, onward=True)])
    assert (len(typed.points), run.needed(typed), run.needed(followed).db) == (3, None, math.inf)
