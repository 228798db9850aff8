"""The compiled detector against the plain one, and both against exhaustive detection and published values."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

from core.analysis.union_bound import union_bound
from core.files import load
from core.kernels.lanes import LANES
from core.kernels.random_lanes import new_state
from core.links import beliefs, mpa
from core.links.curves import BerSettings
from core.links.links import DETECTORS, SCMA_CHANNELS, ScmaLink, noise_power
from core.links.monte_carlo import simulate
from core.links.resource_node import signal_scale
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Codebook
from core.model.graph import GRAPHS, parse_graph

TREE = parse_graph("11100;00110;00011")


def compiled_frames(link, ebn0_db, frames):
    """What the kernel sent, met, received, believed and decided, in the shapes of `beliefs`."""
    codebook, power = link.codebook, noise_power(link.codebook.m, ebn0_db)
    work = mpa.workspace(codebook, link.channel, power, link.iterations, link.detector == "max-log")
    state, tally = new_state(np.random.SeedSequence(5)), np.zeros(2 + link.users, dtype=np.int64)
    halt, groups = np.zeros(1, dtype=np.int64), []
    for _ in range(frames // LANES):
        mpa.run(work, state, 0, LANES, tally, halt)
        groups.append(
            [part.T.copy() for part in (work.sent, work.gains, work.received, work.posteriors, work.decided)]
        )
    sent, drawn, samples, posteriors, decided = map(np.concatenate, zip(*groups, strict=True))
    gains = np.zeros((frames, *codebook.graph.shape), dtype=complex)
    gains[:, codebook.graph] = drawn.view(np.complex64)[:, work.edge_gain]
    received = np.zeros((frames, codebook.resources), dtype=complex)
    received[:, codebook.graph.any(axis=1)] = samples.astype(float).view(complex) / signal_scale(power)
    posteriors = posteriors.reshape(frames, link.users, codebook.m)
    return sent, gains, received, posteriors / posteriors.sum(axis=2, keepdims=True), decided


def joint_posteriors(link, ebn0_db, gains, received):
    """(frames, J, M), from all M^J combinations."""
    m, users = link.codebook.m, link.users
    symbols = np.array(list(product(range(m), repeat=users)))
    sums = np.einsum("fnj,nhj->fhn", gains, link.codebook.unit[:, symbols, np.arange(users)], optimize=True)
    joint = softmax(-(np.abs(received[:, None] - sums) ** 2).sum(axis=2) / noise_power(m, ebn0_db), axis=1)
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
def test_on_a_tree_message_passing_is_exhaustive_detection(channel, detector):
    link = ScmaLink(build_codebook(baseline("chen", 2, 4), TREE, channel), channel, 3, detector)
    _, gains, received, posteriors, _ = compiled_frames(link, 5, 160)
    exact = joint_posteriors(link, 5, gains, received)
    assert np.abs(beliefs.pass_messages(link, 5, gains, received)[:, -1] - exact).max() < 1e-9
    assert np.abs(posteriors - exact).max() < 0.01


def test_on_the_papers_graph_it_is_close_to_exhaustive_detection():
    link = ScmaLink(build_codebook(baseline("repeated-psk", 2, 2)), "uplink")
    sent, gains, received, _, decided = compiled_frames(link, 6, 8000)
    best = wrong_bits(sent, beliefs.decide(joint_posteriors(link, 6, gains, received)))
    assert best > 500 and wrong_bits(sent, decided) == pytest.approx(best, rel=0.05)


@given(
    st.integers(0, 10**6),
    st.sampled_from([(2, 1), (2, 2), (2, 8), (4, 5), (8, 3), (16, 3), (32, 2)]),
    st.sampled_from(SCMA_CHANNELS),
    st.sampled_from(DETECTORS),
    st.integers(1, 3),
)
def test_on_any_graph_the_posteriors_are_those_of_the_plain_detector(
    seed, size, channel, detector, iterations
):
    (m, users), generator = size, np.random.default_rng(seed)
    graph = generator.random((5, users)) < generator.random()
    graph[generator.integers(5, size=users), np.arange(users)] = True
    codebook = Codebook(generator.normal(size=(5, m, users, 2)).view(complex)[..., 0] * graph[:, None])
    link = ScmaLink(codebook, channel, iterations, detector)
    _, gains, received, posteriors, decided = compiled_frames(link, 3, LANES)
    assert np.abs(posteriors - beliefs.pass_messages(link, 3, gains, received)[:, -1]).max() < 0.03
    clear = np.ptp(np.sort(posteriors)[..., -2:], axis=2) > 0
    assert np.array_equal(decided[clear], beliefs.decide(posteriors, detector)[clear])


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
    sent, gains, received, posteriors, decided = compiled_frames(link, ebn0_db, frames)
    hard = (np.take_along_axis(posteriors, sent[..., None].astype(int), axis=2) < 0.9).any(axis=(1, 2))
    plain = beliefs.decide(beliefs.pass_messages(link, ebn0_db, gains[hard], received[hard])[:, -1], detector)
    expected = wrong_bits(sent[hard], plain)
    assert expected >= 20
    assert wrong_bits(sent, decided) == pytest.approx(expected, rel=0.02, abs=3)


@pytest.mark.parametrize("detector", DETECTORS)
@pytest.mark.parametrize("channel", SCMA_CHANNELS)
@pytest.mark.parametrize("m", [2, 4, 16])
def test_no_nan_and_no_floor_at_any_snr(m, channel, detector):
    link = ScmaLink(build_codebook(baseline("repeated-qam", 2, m), channel=channel), channel, 6, detector)
    for ebn0_db in -30, -10, 25, 60, 100:
        assert np.isfinite(compiled_frames(link, ebn0_db, 64)[3]).all()
    low, *high = points_of(link, -10, 60, 100, bits=3 * 10**6 // m)
    assert 0.25 < low.ber < 0.5
    assert [point.bit_errors for point in high] == [0, 0]


@pytest.mark.parametrize("graph", [GRAPHS["4x6"], GRAPHS["5x10"]])
def test_the_uplink_meets_the_single_user_bound_at_high_snr(graph):
    design = baseline("chen", 2, 4)
    (point,) = points_of(ScmaLink(build_codebook(design, graph), "uplink"), 22, errors=600)
    assert point.ber == pytest.approx(union_bound(design, 22, "rayleigh"), rel=0.3)


@pytest.mark.parametrize("channel", SCMA_CHANNELS)
def test_the_compiled_channel_is_the_plain_one(channel):
    link = ScmaLink(build_codebook(baseline("repeated-psk", 2, 2), channel=channel), channel, 2)
    sent, gains, received = beliefs.transmit(link, 2, 10_000, np.random.default_rng(0))
    errors = wrong_bits(sent, beliefs.decide(beliefs.pass_messages(link, 2, gains, received)[:, -1]))
    assert points_of(link, 2, errors=50_000)[0].ber == pytest.approx(errors / sent.size, rel=0.06)


def test_tables_filled_anew_give_the_same_posteriors(monkeypatch):
    link = ScmaLink(build_codebook(baseline("chen", 2, 8)), "uplink")
    kept = compiled_frames(link, 10, 64)[3]
    monkeypatch.setattr(mpa, "KEPT_HYPOTHESES", 0)
    assert np.array_equal(compiled_frames(link, 10, 64)[3], kept)


def test_the_largest_resource_allowed_does_not_overflow():
    link = ScmaLink(build_codebook(baseline("repeated-qam", 1, 32), [[1, 1, 1, 1]]), "uplink", 1)
    assert compiled_frames(link, -30, LANES)[3] == pytest.approx(1 / 32, rel=0.5)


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
