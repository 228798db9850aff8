"""The compiled detector against the plain one, and both against exhaustive detection and published values."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from core.analysis.union_bound import union_bound
from core.channels import SCMA_CHANNELS, LinkSettings, as_scma_channel
from core.channels.noise import noise_power
from core.files import load
from core.links import beliefs
from core.links.compiled import mpa
from core.links.curves import BerSettings
from core.links.detectors import DETECTORS
from core.links.links import ScmaLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.links.soft import bit_llrs, decide, transmit
from core.methods.baselines import baseline
from core.model.constellation import Codebook
from core.model.graph import GRAPHS, parse_graph
from tests.core.links.compiled_frames import compiled_frames

TREE = parse_graph("11100;00110;00011")
# The largest error of a posterior after one, two and three iterations. On a dense graph each iteration adds
# up the rounding of the 16-bit tables over all edges. A sum averages it, but a maximum passes it on whole.
ROUNDING_LIMITS = {"sum-product": (0.012, 0.02, 0.03), "max-log": (0.012, 0.03, 0.09)}


def plain_posteriors(link, ebn0_db, run):
    power = noise_power(link.codebook.m, ebn0_db)
    return softmax(link.algorithm.beliefs(link, power, run.gains, run.received)[:, -1], axis=-1)


def joint_posteriors(link, ebn0_db, run):
    """(frames, J, M), from all M^J combinations."""
    m, users = link.codebook.m, link.users
    symbols = np.array(list(product(range(m), repeat=users)))
    sums = np.einsum(
        "fanj,nhj->fhan", run.gains, link.codebook.unit[:, symbols, np.arange(users)], optimize=True
    )
    joint = softmax(
        -(np.abs(run.received[:, None] - sums) ** 2).sum(axis=(2, 3)) / noise_power(m, ebn0_db), axis=1
    )
    marginal = np.sum if link.detector == "sum-product" else np.max
    values = np.array(
        [[marginal(joint[:, column == word], axis=1) for word in range(m)] for column in symbols.T]
    )
    return (values / values.sum(axis=1, keepdims=True)).transpose(2, 0, 1)


def wrong_bits(sent, decided):
    return int(np.bitwise_count(sent ^ decided).sum())


def points_of(link, *ebn0_db, errors=5000, bits=10**8):
    return simulate([link], BerSettings(ebn0_db=ebn0_db, min_errors=errors, max_bits=bits))[0].points


@pytest.mark.parametrize("detector", DETECTORS)
@pytest.mark.parametrize("channel", SCMA_CHANNELS)
@pytest.mark.parametrize("antennas", [1, 3])
def test_on_a_tree_message_passing_is_exhaustive_detection(channel, detector, antennas):
    codebook = build_codebook(baseline("chen", 2, 4), TREE, channel)
    link = ScmaLink(codebook, channel, 3, detector, antennas=antennas)
    run = compiled_frames(link, 2, 160)
    exact = joint_posteriors(link, 2, run)
    assert np.abs(plain_posteriors(link, 2, run) - exact).max() < 1e-9
    assert np.abs(run.posteriors - exact).max() < 0.01
    marginal = np.sum if detector == "sum-product" else np.max
    first_bit = np.log(marginal(exact[..., :2], axis=2) / marginal(exact[..., 2:], axis=2))
    assert bit_llrs(link, 2, run.received, run.gains)[..., 0] == pytest.approx(first_bit, abs=1e-8)


def test_on_the_papers_graph_it_is_close_to_exhaustive_detection():
    link = ScmaLink(build_codebook(baseline("repeated-psk", 2, 2)), "uplink")
    run = compiled_frames(link, 6, 8000)
    best = wrong_bits(run.sent, joint_posteriors(link, 6, run).argmax(axis=2))
    assert best > 500 and wrong_bits(run.sent, run.decided) == pytest.approx(best, rel=0.05)


@given(
    st.integers(0, 10**6),
    st.sampled_from([(2, 1), (2, 2), (2, 8), (4, 5), (8, 3), (16, 3), (32, 2)]),
    st.sampled_from(list(SCMA_CHANNELS)),
    st.sampled_from(list(DETECTORS)),
    st.integers(1, 2),
    st.integers(1, 3),
)
def test_on_any_graph_the_posteriors_are_those_of_the_plain_detector(
    seed, size, channel, detector, antennas, iterations
):
    (m, users), generator = size, np.random.default_rng(seed)
    graph = generator.random((5, users)) < generator.random()
    graph[generator.integers(5, size=users), np.arange(users)] = True
    codebook = Codebook(generator.normal(size=(5, m, users, 2)).view(complex)[..., 0] * graph[:, None])
    link = ScmaLink(codebook, channel, iterations, detector, antennas=antennas)
    run = compiled_frames(link, 3, 16)
    limit = ROUNDING_LIMITS[detector][iterations - 1]
    errors = np.abs(run.posteriors - plain_posteriors(link, 3, run))
    assert errors.max() < limit and errors.mean() < 0.01
    plain, clear = bit_llrs(link, 3, run.received, run.gains), run.llrs.all(axis=2)
    assert run.llrs.clip(-20, 20) == pytest.approx(plain.clip(-20, 20), abs=5 * limit)
    assert np.array_equal(run.decided[clear], decide(run.llrs)[clear])


@pytest.mark.parametrize(
    ("m", "channel", "detector", "ebn0_db", "frames"),
    [
        (4, "uplink", "sum-product", 4, 1600),
        (4, "uplink", "sum-product", 25, 160_000),
        (4, "uplink", "max-log", 25, 160_000),
        (4, "downlink", "sum-product", 25, 80_000),
        (4, "awgn", "sum-product", 12, 240_000),
        (8, "uplink", "max-log", 16, 1600),
        (16, "uplink", "sum-product", 30, 8000),
    ],
)
def test_short_floats_and_floors_do_not_move_the_ber(m, channel, detector, ebn0_db, frames):
    """The plain float64 detector gets every frame on which the compiled one erred or had any doubt."""
    link = ScmaLink(build_codebook(baseline("star-qam", 2, m), channel=channel), channel, 6, detector)
    sent, gains, received, posteriors, decided, _ = compiled_frames(link, ebn0_db, frames)
    hard = (np.take_along_axis(posteriors, sent[..., None].astype(int), axis=2) < 0.9).any(axis=(1, 2))
    plain = decide(bit_llrs(link, ebn0_db, received[hard], gains[hard]))
    expected = wrong_bits(sent[hard], plain)
    assert expected >= 20
    assert wrong_bits(sent, decided) == pytest.approx(expected, rel=0.02, abs=3)


@pytest.mark.parametrize("detector", DETECTORS)
@pytest.mark.parametrize("channel", SCMA_CHANNELS)
@pytest.mark.parametrize("m", [2, 4, 16])
def test_no_nan_and_no_floor_at_any_snr(m, channel, detector):
    link = ScmaLink(build_codebook(baseline("repeated-qam", 2, m), channel=channel), channel, 6, detector)
    for ebn0_db in -30, -10, 25, 60, 100:
        assert np.isfinite(compiled_frames(link, ebn0_db, 64).posteriors).all()
    low, *high = points_of(link, -10, 60, 100, bits=3 * 10**6 // m)
    assert 0.25 < low.ber < 0.5
    assert [point.bit_errors for point in high] == [0, 0]


@pytest.mark.parametrize("graph", [GRAPHS["4x6"], GRAPHS["5x10"]])
def test_the_uplink_meets_the_single_user_bound_at_high_snr(graph):
    design = baseline("chen", 2, 4)
    (point,) = points_of(ScmaLink(build_codebook(design, graph), "uplink"), 22, errors=600)
    assert point.ber == pytest.approx(union_bound(design, 22, "rayleigh"), rel=0.3)


@pytest.mark.parametrize(
    ("channel", "rice_factor", "antennas"),
    [
        ("awgn", 0, 1),
        ("uplink", 0, 1),
        ("downlink", 0, 1),
        ("awgn", 0, 2),
        ("uplink", 3, 2),
        ("downlink", 3, 2),
    ],
)
def test_the_compiled_channel_is_the_plain_one(channel, rice_factor, antennas):
    channel = as_scma_channel(channel, rice_factor=rice_factor, antennas=antennas)
    link = ScmaLink(build_codebook(baseline("repeated-psk", 2, 2), channel=channel), channel, 2)
    sent, gains, received = transmit(link, -1, 15_000, np.random.default_rng(0))
    errors = wrong_bits(sent, decide(bit_llrs(link, -1, received, gains)))
    assert points_of(link, -1, errors=50_000)[0].ber == pytest.approx(errors / sent.size, rel=0.06)


@pytest.mark.parametrize("channel", ["uplink", "downlink"])
def test_rician_fading_runs_from_rayleigh_fading_to_awgn(channel):
    def point(channel, rice_factor=None):
        codebook = build_codebook(baseline("chen", 2, 4), channel=channel, rice_factor=rice_factor)
        phases = "shared" if rice_factor and channel == "uplink" else None
        link = LinkSettings(channel, rice_factor=rice_factor, line_of_sight=phases)
        return points_of(ScmaLink(codebook, link), 8, errors=20_000)[0]

    assert point(channel, 0) == point(channel)
    assert point(channel, 1e-9).ber == pytest.approx(point(channel).ber, rel=0.05)
    assert point(channel, 1e9).ber == pytest.approx(point("awgn").ber, rel=0.05)


def test_tables_filled_anew_give_the_same_posteriors(monkeypatch):
    link = ScmaLink(build_codebook(baseline("chen", 2, 8)), "uplink")
    kept = compiled_frames(link, 10, 64).posteriors
    monkeypatch.setattr(mpa, "KEPT_HYPOTHESES", 0)
    assert np.array_equal(compiled_frames(link, 10, 64).posteriors, kept)


def test_the_largest_resource_allowed_does_not_overflow():
    link = ScmaLink(build_codebook(baseline("repeated-qam", 1, 32), [[1, 1, 1, 1]]), "uplink", 1)
    assert compiled_frames(link, -30, 16).posteriors == pytest.approx(1 / 32, rel=0.5)


@pytest.mark.parametrize(
    ("channel", "iterations", "expected"),
    [
        # From an independent NumPy simulation with the true noise variance.
        ("uplink", 4, {6: 7.73e-2, 10: 2.04e-2, 14: 3.20e-3, 16: 1.16e-3}),
        ("awgn", 6, {4: 6.23e-2, 8: 6.57e-3, 10: 1.49e-3}),
        # Published by AFF3CT, where its doubled noise variance no longer matters.
        ("uplink", 4, {14: 3.22e-3, 16: 1.18e-3}),
    ],
)
def test_reference_values_of_the_huawei_codebook(reference, channel, iterations, expected):
    link = ScmaLink(load(reference / "codebooks" / "CS1.cb"), channel, iterations)
    points = points_of(link, *expected, errors=20_000)
    assert {point.ebn0_db: point.ber for point in points} == pytest.approx(expected, rel=0.05)


def test_a_lesson_frame_sharpens_to_the_symbols_sent():
    codebook = build_codebook(baseline("chen", 2, 4))
    frame = beliefs.frame_beliefs(codebook, "uplink", 25, iterations=5, seed=1)
    assert frame.posteriors.shape == (6, 6, 4)
    assert frame.posteriors[0] == pytest.approx(0.25)
    assert frame.posteriors.sum(axis=2) == pytest.approx(1)
    assert frame.posteriors[-1, np.arange(6), frame.sent].min() > 0.99
    assert np.array_equal(frame.decided[-1], frame.sent)
    assert np.array_equal(beliefs.frame_beliefs(codebook, "uplink", 0, seed=1).gains, frame.gains)
