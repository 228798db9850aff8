import csv
import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest, norm

from core import (
    BerSettings,
    Codebook,
    Constellation,
    InputError,
    ScmaLink,
    SingleUserLink,
    build_codebook,
    load_source,
    simulate,
)
from core.channels import CHANNELS, SCMA_CHANNELS
from core.links.code import plain
from core.links.coded import CodedLink, with_code
from core.links.cost import estimate_seconds
from core.links.curves import ebn0_at, fraction_done

QPSK = Constellation(np.array([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]]))
AWGN = SingleUserLink(QPSK, "awgn")
ALL = 10**9  # errors to count, so that only the number of bits ends a point


def points(link, *ebn0_db, blocks, **options):
    settings = BerSettings(ebn0_db=ebn0_db, min_errors=ALL, max_bits=blocks * link.block)
    return simulate([link], settings, **{"workers": 1} | options)[0].points


def scma(channel):
    return ScmaLink(build_codebook(load_source("gallery:cccp-2x4"), None, channel), channel)


def test_gray_qpsk_loses_no_more_blocks_than_aff3ct_publishes(reference):
    """The upper limit of each of our intervals lies below the upper limit of the published one."""
    rows = list(csv.DictReader((reference / "aff3ct_nr_ldpc_fer.csv").read_text().splitlines()))
    assert len(rows) == 7
    for row in rows:
        published = binomtest(int(row["frame_errors"]), int(row["frames"])).proportion_ci()
        blocks = max(1000, round(9 / published.high))
        (point,) = points(CodedLink(AWGN, 1 / 2, 512), float(row["ebn0_db"]), blocks=blocks)
        assert point.bler_high < published.high


def test_the_link_agrees_with_a_plain_one_in_rayleigh_fading():
    link = CodedLink(SingleUserLink(QPSK, "rayleigh"), 1 / 2, 40)
    code, random = link.code, np.random.default_rng(0)
    information = random.integers(2, size=(1500, 40), dtype=np.uint8)
    mean = 4 * code.rate * 10**0.3 * random.exponential(size=(1500, 40)).repeat(2, axis=1)
    llrs = random.normal(
        mean * (1 - 2.0 * plain.codewords(code, information)[:, code.sent]), np.sqrt(2 * mean)
    )
    wrong = plain.decode(code, llrs) != information
    (point,) = points(link, 3, blocks=20_000)
    assert 0.1 < point.bler < 0.5
    assert point.bler == pytest.approx(wrong.any(axis=1).mean(), abs=0.035)
    assert point.ber == pytest.approx(wrong.mean(), rel=0.15)


def test_eb_is_the_energy_of_an_information_bit_at_the_true_rate():
    link = CodedLink(AWGN, 0.9, 40)
    assert link.code.length == 46
    (point,) = points(link, 2, blocks=20_000)
    wrong_bit = norm.sf(np.sqrt(2 * 40 / 46 * 10**0.2))
    assert point.ser == pytest.approx(1 - (1 - wrong_bit) ** 2, rel=0.015)


def test_users_on_resources_of_their_own_do_as_well_as_one_user():
    codebook = Codebook(np.eye(3)[:, None, :] * QPSK.points[0][None, :, None])
    (together,) = points(CodedLink(ScmaLink(codebook, "awgn"), 1 / 2, 100), 1.5, blocks=6000)
    (alone,) = points(CodedLink(AWGN, 1 / 2, 100), 1.5, blocks=6000)
    assert (together.frames, together.blocks, together.bits) == (2000, 6000, 600_000)
    assert together.bler == pytest.approx(alone.bler, rel=0.12) and alone.bler > 0.1
    assert together.user_ber == pytest.approx([alone.ber] * 3, rel=0.25)


@pytest.mark.parametrize(
    "make",
    [
        *(lambda name=name: SingleUserLink(QPSK, name, antennas=2) for name in CHANNELS),
        *(lambda name=name: scma(name) for name in SCMA_CHANNELS),
        *(lambda m=m: SingleUserLink(load_source(f"gallery:cccp-2x{m}"), "rayleigh") for m in (8, 32)),
    ],
)
def test_every_block_is_lost_at_minus_30_db_and_none_at_100(make):
    low, *_, high = found = points(CodedLink(make(), 1 / 3, 100), -30, -10, 0, 10, 40, 100, blocks=60)
    assert (low.bler, high.bler, high.ser) == (1, 0, 0)
    assert low.ber == pytest.approx(0.5, abs=0.05)
    json.dumps([point.as_dict() for point in found], allow_nan=False)


def test_a_point_ends_at_block_errors_and_its_interval_is_binomial():
    settings = BerSettings(ebn0_db=(1, 2, 3), min_errors=150)
    (curve,) = simulate([CodedLink(AWGN, 1 / 2, 100)], settings)
    for point in curve.points:
        assert point.stop == "min-errors" and point.block_errors >= 150
        exact = binomtest(point.block_errors, point.blocks).proportion_ci()
        assert (point.bler_low, point.bler_high) == pytest.approx(exact)
        assert point.ci_high / point.ci_low > point.bler_high / point.bler_low
    assert ebn0_at(curve, curve.points[1].bler, of="bler") == pytest.approx(2)
    assert fraction_done([curve]) == 1


@pytest.mark.parametrize(("make", "ebn0_db"), [(lambda: AWGN, 2.5), (lambda: scma("downlink"), 8)])
def test_both_intervals_hold_the_true_rate_in_short_runs(make, ebn0_db):
    link = CodedLink(make(), 1 / 2, 40)
    settings = BerSettings(ebn0_db=(ebn0_db,), min_errors=ALL, max_bits=120 * 40)
    runs = [simulate([link], replace(settings, seed=seed), workers=1)[0].points[0] for seed in range(200)]
    ber, bler = np.mean([(run.ber, run.bler) for run in runs], axis=0)
    assert 0.02 < bler < 0.5
    assert sum(run.ci_low <= ber <= run.ci_high for run in runs) >= 190
    assert sum(run.bler_low <= bler <= run.bler_high for run in runs) >= 186


@pytest.mark.parametrize("make", [lambda: AWGN, lambda: scma("uplink")], ids=["one user", "SCMA"])
def test_counts_do_not_depend_on_workers_or_on_where_a_run_was_resumed(make):
    link = CodedLink(make(), 1 / 2, 101)
    settings = BerSettings(ebn0_db=(2,), min_errors=ALL, max_bits=400_000)
    (whole,) = simulate([link], settings, workers=1)
    part = simulate([link], replace(settings, max_bits=3_700))
    assert 0 < whole.points[0].bler < 1
    assert simulate([link], settings, workers=3, resume=part)[0].points == whole.points
    assert simulate([link], replace(settings, seed=1))[0].points != whole.points
    assert 0 < estimate_seconds([link], settings, resume=part) < estimate_seconds([link], settings)


def test_cancelling_keeps_what_was_counted():
    link, cancel = CodedLink(AWGN, 1 / 2, 8448), threading.Event()
    (point,) = points(link, 0, blocks=10**8, cancel=cancel, progress=lambda curves: cancel.set())
    assert point.stop == "cancelled" and point.block_errors == point.blocks > 0


def test_links_that_count_differently_have_different_keys():
    links = [
        AWGN,
        CodedLink(AWGN),
        CodedLink(AWGN, 0.6),
        CodedLink(AWGN, block=500),
        CodedLink(AWGN, 0.5, 512, 5),
    ]
    assert len({link.key for link in links}) == 5
    assert with_code(AWGN, 0.5).key == CodedLink(AWGN, np.float64(0.5), np.int64(512)).key
    assert with_code(AWGN, None) is AWGN


def test_a_point_without_a_code_has_no_blocks():
    (curve,) = simulate([AWGN], BerSettings(ebn0_db=(0, 2)))
    assert (curve.points[0].blocks, curve.points[0].bler, ebn0_at(curve, 0.05, of="bler")) == (0, None, None)
    assert "bler" not in curve.points[0].as_dict()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((QPSK,), "not a Constellation"),
        ((CodedLink(AWGN),), "not a CodedLink"),
        ((AWGN, 1.0), "948/1024"),
        ((AWGN, 0.5, 512, 0), "iterations"),
        ((SingleUserLink(Constellation([[1, -1]]), "awgn"), 948 / 1024, 121), "even without noise"),
    ],
)
def test_a_link_that_cannot_be_coded_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        CodedLink(*arguments)
