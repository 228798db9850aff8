import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import ncx2

from core.analysis.union_bound import ebn0_needed, union_bound
from core.model.constellation import Constellation
from core.store.sources import load_source


@pytest.mark.parametrize("branches", [1, 2, 5])
@pytest.mark.parametrize("ebn0_db", [0, 10, 25])
def test_for_two_points_the_bound_is_proakis_formula_for_diversity(branches, ebn0_db):
    snr = 10 ** (ebn0_db / 10) / branches
    mu = math.sqrt(snr / (1 + snr))
    series = sum(math.comb(branches - 1 + n, n) * ((1 + mu) / 2) ** n for n in range(branches))
    bpsk = Constellation(np.array([[1, -1]] * branches))
    assert union_bound(bpsk, ebn0_db, "rayleigh") == pytest.approx(
        ((1 - mu) / 2) ** branches * series, rel=1e-6
    )


def test_bpsk_needs_its_textbook_ebn0():
    assert ebn0_needed(Constellation(np.array([[1, -1]])), 1e-5, "awgn") == pytest.approx(9.588, abs=1e-3)


@pytest.mark.parametrize("channel", ["awgn", "rayleigh", "rician"])
@pytest.mark.parametrize("ber", [1e-12, 1e-5, 0.1])
@pytest.mark.parametrize("source", ["baseline:qam-2x16", "baseline:chen-2x8", "gallery:cccp-9x8"])
def test_at_the_needed_ebn0_the_bound_is_the_target(source, ber, channel):
    design = load_source(source)
    assert union_bound(design, ebn0_needed(design, ber, channel), channel) == pytest.approx(
        ber, rel=1e-6, abs=0
    )


def test_a_target_that_no_power_reaches_needs_an_infinite_ebn0():
    assert ebn0_needed(Constellation(np.array([[1, 1 + 1e-6, -1, 1j]])), 1e-15, "rayleigh") == math.inf


@pytest.mark.parametrize(("size", "needed"), [("2x4", 25.49), ("2x64", 31.92), ("3x16", 20.88)])
def test_the_authors_designs_need_what_an_independent_program_found(reference, size, needed):
    design = load_source(str(reference / "wen" / f"MPD_MAX_{size}_ver4.mat"))
    assert ebn0_needed(design, 1e-5, "rayleigh") == pytest.approx(needed, abs=0.006)


@pytest.mark.parametrize("antennas", [1, 2, 8])
def test_rician_fading_runs_from_rayleigh_fading_to_awgn(antennas):
    design = load_source("baseline:chen-2x8")
    for rice_factor, limit in ((0, "rayleigh"), (1e12, "awgn")):
        bound = union_bound(design, 4, "rician", rice_factor=rice_factor, antennas=antennas)
        assert bound == pytest.approx(union_bound(design, 4, limit, antennas=antennas), rel=1e-6)


@pytest.mark.parametrize(("rice_factor", "antennas"), [(0.5, 1), (5, 2), (20, 4)])
def test_bpsk_in_rician_fading_is_the_mean_over_a_noncentral_chi_square(rice_factor, antennas):
    power = ncx2(2 * antennas, 2 * antennas * rice_factor, scale=0.5 / (1 + rice_factor))
    exact = quad(lambda x: power.pdf(x) * math.erfc(math.sqrt(2 * x)) / 2, 0, 20, epsabs=0)[0]
    bpsk = Constellation(np.array([[1, -1]]))
    bound = union_bound(bpsk, 10 * math.log10(2), "rician", rice_factor=rice_factor, antennas=antennas)
    assert bound == pytest.approx(exact, rel=1e-6)
