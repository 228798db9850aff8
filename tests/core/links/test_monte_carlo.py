import sys
import threading
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.links.cost import estimate_seconds
from core.links.curves import BerCurve, BerPoint, BerSettings, ebn0_at, fraction_done
from core.links.links import ScmaLink, SingleUserLink
from core.links.monte_carlo import block_of, simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.model.errors import InputError

DESIGN = baseline("chen", 2, 4)
SINGLE, SCMA = SingleUserLink(DESIGN, "rayleigh"), ScmaLink(build_codebook(DESIGN), "uplink")
SETTINGS = BerSettings(ebn0_db=(0, 14, 60), min_errors=300, max_bits=500_001, seed=7)


def points(curves):
    return [curve.points for curve in curves]


def test_each_point_says_why_it_stopped():
    for curve in simulate([SINGLE, SCMA], SETTINGS):
        low, _, high = curve.points
        assert (low.stop, high.stop, curve.finished) == ("min-errors", "max-bits", True)
        assert low.bit_errors >= 300 and low.ci_low < low.ber < low.ci_high
        assert np.mean(low.user_ber) == pytest.approx(low.ber) and low.ber < low.ser < 2 * low.ber
        assert 0 <= high.bits - 500_001 < curve.link.bits_per_frame
        assert (high.ber, high.ci_low) == (0, 0) and high.ci_high > 0


def test_counts_depend_on_the_seed_and_on_nothing_else_in_the_run():
    together = points(simulate([SINGLE, SCMA], SETTINGS, workers=1))
    assert points(simulate([SCMA, SINGLE], SETTINGS, workers=5)) == together[::-1]
    assert points(simulate([SCMA], replace(SETTINGS, ebn0_db=(14.0,)))) == [together[1][1:2]]
    assert points(simulate([SCMA], replace(SETTINGS, seed=8))) != together[1:]


@given(st.integers(1, 400), st.integers(1, 200_000), st.integers(0, 400), st.integers(0, 200_000))
def test_running_longer_equals_one_unbroken_run(errors, bits, more_errors, more_bits):
    short = BerSettings(ebn0_db=(3, 12), min_errors=errors, max_bits=bits)
    long = BerSettings(ebn0_db=(3, 8, 12), min_errors=errors + more_errors, max_bits=bits + more_bits)
    resumed = simulate([SINGLE, SCMA], long, resume=simulate([SCMA, SINGLE], short))
    assert points(resumed) == points(simulate([SINGLE, SCMA], long))


def test_resuming_repeats_no_work_and_mixes_no_links(monkeypatch):
    earlier = simulate([SCMA], SETTINGS)
    other = replace(SCMA, iterations=1)
    assert points(simulate([other], SETTINGS, resume=earlier)) == points(simulate([other], SETTINGS))
    with pytest.raises(InputError, match="keep the seed 7"):
        simulate([SCMA], replace(SETTINGS, seed=1), resume=earlier)
    monkeypatch.setattr(ScmaLink, "count", None)
    rebuilt = ScmaLink(build_codebook(DESIGN), "uplink")
    assert points(simulate([rebuilt], SETTINGS, resume=earlier)) == points(earlier)


@pytest.mark.parametrize("workers", [1, 3])
def test_cancel_keeps_what_was_counted_and_can_be_resumed(workers):
    cancel, settings = threading.Event(), replace(SETTINGS, min_errors=20_000)
    stopped = simulate([SCMA], settings, workers=workers, cancel=cancel, progress=lambda curves: cancel.set())
    assert [(p.stop, p.bit_errors > 0) for p in stopped[0].points] == [("cancelled", True)]
    assert 0 < fraction_done(stopped) < 1
    assert points(simulate([SCMA], settings, resume=stopped)) == points(simulate([SCMA], settings))


def test_cancel_reaches_into_a_block(monkeypatch):
    """One block of this link would outlast any test run."""
    cancel, count = threading.Event(), SingleUserLink.count

    def endless(link, ebn0_db, seed, frames, halt):
        cancel.set()
        return count(link, ebn0_db, seed, range(10**15), halt)

    monkeypatch.setattr(SingleUserLink, "count", endless)
    assert points(simulate([SINGLE], SETTINGS, workers=1, cancel=cancel)) == [()]


def test_curves_fill_in_together_from_the_left(monkeypatch):
    monkeypatch.setattr("core.links.monte_carlo.PROGRESS_SECONDS", 0)
    seen = []
    result = simulate([SCMA, SINGLE], SETTINGS, workers=1, progress=seen.append)
    fractions = [fraction_done(curves) for curves in seen]
    assert fractions == sorted(fractions) and fractions[0] < 0.5 and fractions[-1] == 1
    assert seen[-1] == result
    assert [[p.ebn0_db for p in curve.points] for curve in seen[1]] == [[0], [0]]
    assert any(p.stop == "running" for curves in seen for p in curves[0].points)


def test_an_error_in_the_callback_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        simulate([SCMA], BerSettings(ebn0_db=(60,), max_bits=10**13), progress=lambda curves: 1 / 0)


def test_memory_does_not_grow_with_the_bits(monkeypatch):
    # Python keeps a bounded cache of attribute names, which would be counted as it fills.
    clear = getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache
    monkeypatch.setattr("core.links.monte_carlo.PROGRESS_SECONDS", 0)

    def peak(bits):
        tracemalloc.start()
        simulate([SCMA], BerSettings(ebn0_db=(60,), max_bits=bits), workers=1, progress=lambda _: clear())
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)
    assert peak(2 * 10**7) < 1.1 * peak(2 * 10**6)


@given(st.integers(0, 10**12) | st.integers(0, 10**5))
def test_blocks_tile_the_frames(frame):
    number, block = block_of(SCMA, frame)
    assert frame in block and block_of(SCMA, block.start) == (number, block)
    following, after = block_of(SCMA, block.stop)
    assert (following, after.start) == (number + 1, block.stop)


def test_crossing_is_straight_on_a_log_scale():
    counts = {0: 10**5, 10: 10**3, 20: 10, 30: 0}
    curve = BerCurve(
        link=SINGLE,
        settings=BerSettings(ebn0_db=tuple(counts)),
        points=tuple(
            BerPoint(ebn0_db=x, frames=10**6, bits=10**6, symbol_errors=n, squared_errors=n, user_errors=(n,))
            for x, n in counts.items()
        ),
        expected_seconds=(1,) * 4,
    )
    assert [ebn0_at(curve, ber) for ber in (1e-1, 1e-2, 1e-4, 1e-5)] == pytest.approx([0, 5, 15, 20])
    assert ebn0_at(curve, 0.2) is None and ebn0_at(curve, 1e-6) is None


def test_the_estimate_follows_the_work_to_be_done():
    easy, hard = (BerSettings(ebn0_db=(value,), max_bits=10**10) for value in (0, 60))
    large = ScmaLink(build_codebook(baseline("star-qam", 2, 16)), "uplink")
    assert estimate_seconds([SCMA], easy, 1) < 1 < 60 < estimate_seconds([SCMA], hard, 1)
    assert estimate_seconds([large], hard, 1) > 5 * estimate_seconds([SCMA], hard, 1)
    done = simulate([SCMA], SETTINGS)
    assert estimate_seconds([SCMA], SETTINGS, 1, done) < estimate_seconds([SCMA], SETTINGS, 1) / 2


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: BerSettings(ebn0_db=()), "Eb/N0 values .* not 0"),
        (lambda: BerSettings(ebn0_db=(float("nan"),)), "not nan"),
        (lambda: BerSettings(ebn0_db=(101,)), "to 100, not 101"),
        (lambda: replace(SETTINGS, min_errors=0), "errors .* not 0"),
        (lambda: replace(SETTINGS, max_bits=1.5), "bits .* not 1.5"),
        (lambda: replace(SETTINGS, seed=-1), "seed .* not -1"),
        (lambda: simulate([SCMA], SETTINGS, workers=0), "workers .* not 0"),
        (lambda: SingleUserLink(DESIGN, "uplink"), "awgn, rayleigh, rician, not 'uplink'"),
        (lambda: SingleUserLink(Constellation([[1, 2, 3]]), "awgn"), "power of two"),
        (lambda: SingleUserLink(SCMA.codebook, "awgn"), "not a codebook"),
        (lambda: ScmaLink(DESIGN, "awgn"), "takes a codebook"),
        (lambda: replace(SCMA, channel="rayleigh"), "not 'rayleigh'"),
        (lambda: replace(SCMA, iterations=0), "iterations .* not 0"),
        (lambda: replace(SCMA, detector="epa"), "not 'epa'"),
    ],
)
def test_bad_requests_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
