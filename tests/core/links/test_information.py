import threading

import numpy as np
import pytest

from core.analysis.information import ebn0_for_rate, information
from core.channels import as_channel
from core.links.information import detector_gmi, link_ebn0_for_rate, link_information
from core.links.links import ScmaLink, SingleUserLink
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.model.constellation import Codebook
from core.store.sources import load_source


def apart(design):
    """Two users who share no resource, so that each is alone on its channel."""
    points = np.zeros((2 * design.k, design.m, 2), complex)
    points[: design.k, :, 0] = points[design.k :, :, 1] = design.unit
    return Codebook(points)


@pytest.mark.parametrize("ebn0_db", [-6, 2, 10])
def test_the_gmi_of_the_ml_detector_is_that_of_the_constellation(ebn0_db):
    link = SingleUserLink(load_source("gallery:cccp-2x16"), "rician", rice_factor=2, antennas=2)
    assert detector_gmi(link, ebn0_db) == pytest.approx(link_information(link, ebn0_db).gmi, abs=0.01)


@pytest.mark.parametrize(
    ("channel", "alone"), [("awgn", "awgn"), ("uplink", "rayleigh"), ("downlink", "rayleigh")]
)
def test_users_who_share_nothing_carry_what_one_does_alone(channel, alone):
    design = baseline("chen", 2, 8)
    ours = link_information(ScmaLink(apart(design), channel, antennas=2), -2)
    theirs = information(design, -2, as_channel(alone, antennas=2))
    assert ours.mi is None
    assert (ours.gmi, ours.gaussian_limit) == pytest.approx((theirs.gmi, theirs.gaussian_limit), abs=0.01)


def test_their_threshold_is_that_of_one_user():
    design = baseline("chen", 2, 4)
    needed = link_ebn0_for_rate(ScmaLink(apart(design), "uplink"), 0.5)
    assert needed == pytest.approx(ebn0_for_rate(design, 0.5, "rayleigh"), abs=0.05)


def test_the_gaussian_limit_of_scma_in_awgn_is_the_sum_capacity():
    link = ScmaLink(build_codebook(baseline("qam", 2, 4), channel="awgn"), "awgn")
    assert link_information(link, 0).gaussian_limit == pytest.approx(4 / 6 * np.log2(1 + 1.5 * 2))


def test_interference_costs_information_and_more_iterations_win_some_back():
    design = baseline("chen", 2, 4)
    one, six = (detector_gmi(ScmaLink(build_codebook(design), "uplink", n), 6, frames=8192) for n in (1, 6))
    assert one + 0.05 < six < information(design, 6, "rayleigh").gmi - 0.05


def test_no_nan_at_the_ends_and_no_dependence_on_workers():
    link = ScmaLink(build_codebook(baseline("chen", 2, 4)), "uplink")
    values = [[detector_gmi(link, db, frames=8192, workers=n) for db in (-30, 100)] for n in (1, 2)]
    assert values[0] == values[1] == pytest.approx([0, 2], abs=0.01)


def test_users_who_collide_never_carry_a_high_rate():
    assert link_ebn0_for_rate(ScmaLink(Codebook([[[1, 1], [-1, -1]]]), "awgn"), 0.8) == np.inf


def test_cancelling_keeps_the_frames_so_far():
    link, cancel, seen = SingleUserLink(baseline("qam", 1, 4), "awgn"), threading.Event(), []
    gmi = detector_gmi(link, 0, workers=1, cancel=cancel, progress=lambda f: (seen.append(f), cancel.set()))
    assert len(seen) == 1
    assert gmi == detector_gmi(link, 0, frames=4096)
