from itertools import product

import numpy as np
import pytest
from scipy.special import erfc

from core.analysis.contraction import plan_contraction
from core.analysis.multiuser_bound import bound_seconds, multiuser_bound, multiuser_ebn0_needed, user_bounds
from core.analysis.union_bound import union_bound
from core.channels import as_scma_channel
from core.links.links import ScmaLink
from core.model.constellation import Codebook
from core.model.errors import InputError
from core.model.graph import GRAPHS, parse_graph


def random_codebook(graph, m, seed=0):
    graph = GRAPHS[graph] if graph in GRAPHS else parse_graph(graph)
    rng = np.random.default_rng(seed)
    return Codebook(
        rng.normal(size=(len(graph), m, graph.shape[1], 2)).view(complex)[..., 0] * graph[:, None]
    )


def listed_bounds(codebook, ebn0_db, channel, rice_factor=0, antennas=1):
    """Each user's bound, from every pair of the M^J words."""
    m, users = codebook.m, codebook.users
    words = np.array(list(product(range(m), repeat=users)))
    sent = codebook.unit[:, words, np.arange(users)]
    gaps = sent[:, :, None] - sent[:, None]
    coherent, spread = abs(gaps.sum(axis=-1)) ** 2, (abs(gaps) ** 2).sum(axis=-1)
    g = np.log2(m) * 10 ** (ebn0_db / 10) / 4
    if channel == "awgn":
        errors = erfc(np.sqrt(antennas * g * coherent.sum(axis=0))) / 2
    else:
        s = g / np.sin((np.arange(64) + 0.5) * np.pi / 128)[:, None, None, None] ** 2
        variance = 1 + s * (spread if channel == "uplink" else coherent) / (1 + rice_factor)
        factors = np.exp(-s * coherent * rice_factor / (1 + rice_factor) / variance) / variance
        errors = (factors**antennas).prod(axis=1).mean(axis=0) / 2
    flips = np.bitwise_count(words[:, None] ^ words)
    return (errors[..., None] * flips).sum(axis=(0, 1)) / (len(words) * np.log2(m))


@pytest.mark.parametrize(("graph", "m"), [("111;011;110", 4), ("1100;0000;0011", 2), ("11", 8)])
@pytest.mark.parametrize(
    ("channel", "settings"),
    [
        ("awgn", {}),
        ("awgn", {"antennas": 2}),
        ("downlink", {}),
        ("uplink", {}),
        ("downlink", {"rice_factor": 5, "antennas": 2}),
        ("uplink", {"rice_factor": 5, "antennas": 2}),
        ("uplink", {"rice_factor": 100}),
    ],
)
def test_the_bound_is_the_sum_over_all_pairs_of_words(graph, m, channel, settings, monkeypatch):
    codebook, values = random_codebook(graph, m), (0.0, 9.3, 17.0, 31.0)
    listed = np.array([listed_bounds(codebook, value, channel, **settings) for value in values])
    close = {"rel": 1e-3, "abs": 1e-15}
    channel = as_scma_channel(channel, **settings)
    channel = as_scma_channel(channel, line_of_sight="shared") if channel.own_phases else channel
    assert user_bounds(codebook, values, channel) == pytest.approx(listed, **close)
    assert multiuser_bound(codebook, values, channel) == pytest.approx(listed.mean(axis=1), **close)
    monkeypatch.setattr("core.analysis.multiuser_bound._QUICK_SECONDS", 0)  # the steps of large codebooks
    coarse = multiuser_bound(random_codebook(graph, m), values, channel)
    assert coarse == pytest.approx(listed.mean(axis=1), rel=0.01, abs=1e-14)


def test_one_user_has_the_single_user_bound():
    codebook = random_codebook("1;1", 16)
    for shared, alone in (("awgn", "awgn"), ("uplink", "rayleigh"), ("downlink", "rayleigh")):
        assert multiuser_bound(codebook, 15, shared) == pytest.approx(
            union_bound(codebook, 15, alone), rel=1e-3
        )


@pytest.mark.parametrize(("phases", "antennas"), [("shared", 1), ("own", 1), ("own", 2)])
def test_the_uplink_table_agrees_with_drawn_gains(phases, antennas):
    codebook = random_codebook("11;11", 2)
    channel = as_scma_channel("uplink", rice_factor=5, line_of_sight=phases, antennas=antennas)
    gains = ScmaLink(codebook, channel).gains(codebook.graph).draw(np.random.default_rng(0), 100_000)[0]
    first, second = (gains.reshape(-1, antennas, 2, 2) * (codebook.unit[:, 0] - codebook.unit[:, 1])).T
    gaps = (first, second, first + second, first - second)
    error = [erfc(np.linalg.norm(gap, axis=(0, 1)) / 2).mean() / 2 for gap in gaps]
    assert multiuser_bound(codebook, 0, channel) == pytest.approx(sum(error) / 2, rel=0.02)


def test_own_phases_give_the_mean_of_the_bounds_of_turned_users():
    codebook, turns = random_codebook("101;011;110", 2), np.exp(2j * np.pi * np.arange(12) / 12)
    turned = (Codebook(codebook.points * [1, second, third]) for second in turns for third in turns)
    mean = np.mean([listed_bounds(each, 15, "uplink", 5).mean() for each in turned])
    assert multiuser_bound(codebook, 15, "uplink", rice_factor=5) == pytest.approx(mean, rel=0.1)


@pytest.mark.parametrize("settings", [{"correlation": 0.5}, {"profile": "tdl-a"}, {"estimation_error": 0.01}])
def test_a_link_without_a_multi_user_bound_says_why(settings):
    codebook, channel = random_codebook("110;011", 4), as_scma_channel("downlink", **settings)
    assert bound_seconds(codebook, channel) == np.inf
    with pytest.raises(InputError, match="fade independently, and gains that the receiver knows"):
        multiuser_bound(codebook, 10, channel)


def test_users_that_collide_never_reach_a_low_error_rate():
    codebook = Codebook(np.array([[[1, 1], [-1, -1]]]))
    assert multiuser_bound(codebook, 60, "awgn") == pytest.approx(0.25, rel=1e-3)
    assert multiuser_ebn0_needed(codebook, 1e-5, "awgn") == np.inf


@pytest.mark.parametrize("channel", ["awgn", "uplink", "downlink"])
def test_the_bound_is_finite_and_falls_at_any_ebn0(channel):
    codebook = random_codebook("110;011", 4)
    bounds = multiuser_bound(codebook, [-300, *range(-30, 101, 13), 300], channel)
    assert np.isfinite(bounds).all()
    assert (np.diff(bounds) <= 0).all()
    needed = multiuser_ebn0_needed(codebook, 1e-4, channel)
    assert multiuser_bound(codebook, needed, channel) == pytest.approx(1e-4, rel=1e-4)


def test_a_bound_that_is_too_large_is_refused():
    codebook = random_codebook("4x6", 16)
    assert bound_seconds(codebook) == np.inf
    with pytest.raises(InputError, match="too many error patterns"):
        multiuser_bound(codebook, 10, "awgn")


def test_a_contraction_and_its_gradients_match_einsum():
    rng, indices = np.random.default_rng(0), [(0, 1, 2), (2, 0), (1, 3, 2), (3,)]
    arrays = [rng.normal(size=[i + 2 for i in group]) for group in indices]
    total, gradients = plan_contraction(indices, [2, 3, 4, 5]).gradients(arrays)
    assert total == pytest.approx(np.einsum("abc,ca,bdc,d", *arrays))
    assert gradients[2] == pytest.approx(np.einsum("abc,ca,d->bdc", *arrays[:2], arrays[3]))
