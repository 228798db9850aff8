"""Soft output, against closed forms and against what LLRs must mean."""

import numpy as np
import pytest
from scipy.special import expit

from core.channels import Uplink, as_channel, as_scma_channel
from core.channels.noise import noise_power
from core.links.links import ScmaLink, SingleUserLink
from core.links.scma import build_codebook
from core.links.soft import bit_llrs
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.model.errors import InputError
from tests.toys.channel import ToyChannel

DESIGN = baseline("chen", 2, 8)
TREE = build_codebook(baseline("chen", 2, 4), [[1, 1, 0], [0, 1, 1], [1, 0, 0], [0, 0, 1]], "awgn")
LINKS = pytest.mark.parametrize(
    "link",
    [
        SingleUserLink(DESIGN, "awgn"),
        SingleUserLink(DESIGN, as_channel("rician", antennas=8)),
        SingleUserLink(DESIGN, ToyChannel()),
        ScmaLink(TREE, "uplink"),
        ScmaLink(TREE, as_scma_channel("uplink", rice_factor=1e9, antennas=8)),
        ScmaLink(TREE, as_scma_channel("downlink", rice_factor=2, antennas=2)),
        ScmaLink(TREE, Uplink(ToyChannel(antennas=2))),
    ],
    ids=lambda link: link.model.label,
)


def sent_and_llrs(link, ebn0_db, frames):
    symbols = np.random.default_rng(0).integers(link.design.m, size=(frames, link.users))
    llrs = link.soft_output(symbols, ebn0_db, 1)
    return symbols[..., None] >> np.arange(llrs.shape[2])[::-1] & 1, llrs


@pytest.mark.parametrize("ebn0_db", [-30, 3, 100])
def test_gray_qpsk_has_linear_llrs(ebn0_db):
    link = SingleUserLink(Constellation([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]]), "rayleigh", antennas=2)
    received, gains = np.random.default_rng(0).normal(size=(2, 50, 2, 2)).view(complex)
    combined = (gains.conj() * received).sum(axis=1) * np.sqrt(8) / noise_power(4, ebn0_db)
    exact = np.stack([combined.real, combined.imag], axis=2)
    assert bit_llrs(link, ebn0_db, received, gains) == pytest.approx(exact, rel=1e-9)


@LINKS
def test_the_llrs_give_the_true_probability_of_each_bit(link):
    bits, llrs = sent_and_llrs(link, -2 - 10 * np.log10(link.antennas), 30_001)
    for low, high in (-4, -2), (-2, -0.5), (0.5, 2), (2, 4):
        chosen = (low < llrs) & (llrs < high)
        assert bits[chosen].mean() == pytest.approx(expit(-llrs[chosen]).mean(), abs=0.015)


@LINKS
def test_the_llrs_are_finite_at_any_snr_and_right_without_noise(link):
    for ebn0_db in -60, -30, 20, 60, 100:
        bits, llrs = sent_and_llrs(link, ebn0_db, 203)
        assert np.isfinite(llrs).all()
    assert (llrs * (1 - 2 * bits)).min() > 30


@LINKS
def test_a_frame_does_not_depend_on_how_many_follow(link):
    symbols = np.random.default_rng(0).integers(4, size=(5000, link.users))
    llrs = link.soft_output(symbols, 0, 1)
    for frames in 0, 21, 4099:
        assert np.array_equal(link.soft_output(symbols[:frames], 0, 1), llrs[:frames])
    assert not np.array_equal(link.soft_output(symbols, 0, 2), llrs)


def test_a_gain_that_all_users_share_may_be_given_once():
    link = ScmaLink(TREE, "downlink")
    received, gains = np.random.default_rng(0).normal(size=(2, 9, 8)).view(complex)
    each = np.repeat(gains[..., None], 3, axis=2)
    assert np.array_equal(bit_llrs(link, 0, received, gains), bit_llrs(link, 0, received, each))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda link: bit_llrs(link, 0, [[1, 2]]), "needs the gains"),
        (lambda link: bit_llrs(link, 0, [1, 2], [1, 1]), r"shape \(frames, 2\), not \(2,\)"),
        (lambda link: bit_llrs(link, 0, [[1, 2]], [[1]]), r"gains must have the shape \(1, 2\)"),
        (lambda link: bit_llrs(link, 0, [[1, np.nan]], [[1, 1]]), "finite"),
        (lambda link: bit_llrs(link, 0, "text"), "array of numbers"),
        (lambda link: link.soft_output([0, 1], 0), r"shape \(frames, 1\)"),
        (lambda link: link.soft_output([[8]], 0), "from 0 to 7"),
        (lambda link: link.soft_output([[-1]], 0), "from 0 to 7"),
        (lambda link: link.soft_output([[0.5]], 0), "whole numbers"),
        (lambda link: link.soft_output([[0]], 0, -1), "seed"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call(SingleUserLink(DESIGN, "rayleigh"))
