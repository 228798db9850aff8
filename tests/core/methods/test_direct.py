import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from core.analysis.bounds import med_bound, mpd_bound
from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed, union_bound
from core.channels import as_channel
from core.channels.compiled import law_of
from core.methods.baselines import baseline
from core.methods.direct import bound, shapes
from core.methods.direct.lbfgs import minimise
from core.methods.direct.objectives import BER, MED, MPD, evaluate
from core.methods.direct.rotation import best_rotation
from core.methods.improve import optimise_labels, polish
from core.methods.multistart import optimise
from core.methods.pairs import to_complex
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.store.gallery import load_entry
from core.studies.lessons import turned_qpsk


def best(k, m, method, **more):
    return optimise(DesignSettings(k=k, m=m, method=method, **{"starts": 8, "hops": 4} | more)).design


RAYLEIGH = as_channel("rayleigh")
LINKS = [RAYLEIGH, as_channel("awgn", antennas=8), as_channel("rician", rice_factor=3, antennas=2)]


@pytest.mark.parametrize(("kind", "channel"), [(MED, RAYLEIGH), (MPD, RAYLEIGH), *((BER, c) for c in LINKS)])
def test_gradients_match_finite_differences(kind, channel):
    rng = np.random.default_rng(kind)
    x, multipliers, numbers = (
        0.4 * rng.normal(size=(8, 6)),
        rng.random((2, 28)),
        np.array([1.2, 3.0, 5.0, 20.0, *law_of(channel)]),
    )

    def at(point):
        gradient = np.empty_like(point)
        return evaluate(point, kind, numbers, multipliers, np.empty_like(multipliers), gradient), gradient

    steps = 1e-6 * np.eye(x.size).reshape(-1, *x.shape)
    differences = [(at(x + step)[0] - at(x - step)[0]) / 2e-6 for step in steps]
    assert at(x)[1].ravel() == pytest.approx(differences, abs=1e-6)


@pytest.mark.parametrize("kind", [MED, MPD, BER])
def test_our_lbfgs_ends_where_scipys_does(kind):
    x = np.array([[1, 1, 1, 0], [1, -1, -1, 0], [-1, 1, 0, 1], [-1, -1, 0, -1]], float)
    x += np.random.default_rng(0).normal(scale=0.05, size=x.shape)
    numbers, multipliers = np.array([0.0, 10.0, 10.0, 20.0, *law_of(RAYLEIGH)]), np.zeros((2, 6))

    def at(point):
        gradient = np.empty_like(x)
        value = evaluate(
            point.reshape(x.shape), kind, numbers, multipliers, np.empty_like(multipliers), gradient
        )
        return value, gradient.ravel()

    theirs = minimize(at, x.ravel(), jac=True, method="L-BFGS-B", options={"ftol": 1e-15, "gtol": 1e-10})
    assert theirs.fun < at(x)[0] - 0.01
    minimise(x, kind, numbers, multipliers.copy(), 2000, 1e-15)
    assert at(x)[0] == pytest.approx(theirs.fun, abs=1e-7)


@pytest.mark.parametrize(("k", "m"), [(1, 4), (2, 16), (9, 8)])
@pytest.mark.parametrize("channel", LINKS)
def test_the_compiled_bound_matches_the_plain_one(k, m, channel):
    x = shapes.unit(np.random.default_rng(0).normal(size=(m, 2 * k)))
    exact = ebn0_needed(Constellation(to_complex(x)), 1e-5, channel)
    assert bound.ebn0_db(bound.needed_g(x, law_of(channel)), m) == pytest.approx(exact, abs=0.002)


@pytest.mark.parametrize(
    ("k", "m", "med"),
    [
        *((k, m, med_bound(m)) for k, m in [(1, 2), (1, 3), (3, 4), (7, 8), (9, 8), (12, 2)]),  # simplices
        (2, 8, math.sqrt(2)),  # the cross-polytope
        (1, 7, math.sqrt(7 / 6)),  # a hexagon and its centre
    ],
)
def test_med_finds_known_optima(k, m, med):
    assert measure(best(k, m, "med")).med == pytest.approx(med, abs=1e-6)


@pytest.mark.parametrize(("k", "m"), [(1, 3), (2, 2), (2, 3), (3, 3)])
def test_mpd_reaches_its_upper_bound_where_that_can_be_reached(k, m):
    assert measure(best(k, m, "mpd")).mpd == pytest.approx(mpd_bound(k, m), rel=1e-5)


@given(
    st.sampled_from(["mpd", "ber"]), st.integers(1, 4), st.sampled_from([2, 4, 8, 16]), st.floats(0.5, 0.99)
)
def test_a_floor_is_truly_met_with_full_diversity(method, k, m, share):
    floor = share * measure(best(k, m, "med", starts=2, hops=1)).med
    metrics = measure(best(k, m, method, min_med=floor, starts=3, hops=2))
    assert metrics.med >= floor - 1e-12
    assert metrics.full_diversity


def test_a_floor_out_of_reach_reports_the_best_med_found():
    with pytest.raises(InputError, match=r"minimum MED of 1\.45: the best MED found was 1\.414214"):
        best(2, 8, "mpd", min_med=1.45)


def test_ber_finds_gray_qpsk_and_beats_chen():
    found, gray = best(1, 4, "ber"), baseline("repeated-qam", 1, 4)
    assert ebn0_needed(found, 1e-5, "rayleigh") <= ebn0_needed(gray, 1e-5, "rayleigh") + 1e-4
    assert ebn0_needed(best(2, 8, "ber"), 1e-5, "rayleigh") < ebn0_needed(
        baseline("chen", 2, 8), 1e-5, "rayleigh"
    )


@pytest.mark.parametrize(("k", "count"), [(1, 6), (2, 24), (3, 72), (4, 240), (5, 180)])
def test_the_lattices_have_their_kissing_numbers(k, count):
    assert len(shapes._root_lattice(2 * k)[1]) == count


def test_turning_keeps_the_med_and_raises_the_mpd():
    x = shapes.lattice_cut(2, 32, np.random.default_rng(0))
    before, after = (
        measure(Constellation(to_complex(y))) for y in (x, best_rotation(x, np.random.default_rng(0)))
    )
    assert after.med == pytest.approx(before.med, abs=1e-12)
    assert after.mpd > 2 * before.mpd


@pytest.mark.parametrize("size", [(2, 4), (2, 16), (3, 8)])
def test_polish_gives_more_mpd_and_no_less_med(size):
    design = load_entry("beko", *size)
    before, after = measure(design), measure(polish(design).design)
    assert after.med >= before.med - 1e-12
    assert after.mpd > 1.2 * before.mpd


def test_polish_gives_diversity_to_a_design_that_lacks_it():
    after = measure(polish(turned_qpsk(0)).design)
    assert after.full_diversity
    assert after.med >= math.sqrt(2) - 1e-12


def test_the_label_search_matches_trying_every_order():
    design = Constellation(np.random.default_rng(3).normal(size=(2, 8, 2)).view(complex)[..., 0])
    at = ebn0_needed(design, 1e-5, "rayleigh")
    orders = ([0, *rest] for rest in itertools.permutations(range(1, 8)) if rest[0] < rest[1] < rest[3])
    least = min(union_bound(Constellation(design.points[:, order]), at, "rayleigh") for order in orders)
    relabelled = optimise_labels(design)
    assert union_bound(relabelled, at, "rayleigh") == pytest.approx(least)
    assert sorted(map(tuple, relabelled.points.T.tolist()), key=str) == sorted(
        map(tuple, design.points.T.tolist()), key=str
    )


def test_gray_labels_are_left_as_they_are():
    gray = baseline("repeated-qam", 2, 16)
    assert np.array_equal(optimise_labels(gray).points, gray.points)


def test_ber_designs_for_the_channel_that_it_is_given():
    links = [{"channel": "awgn"}, {"channel": "rician", "rice_factor": 20}, {"channel": "rayleigh"}]
    designs = [best(2, 16, "ber", **link) for link in links]
    needed = np.array([[ebn0_needed(design, 1e-5, **link) for design in designs] for link in links])
    assert needed.argmin(axis=1).tolist() == [0, 1, 2]
    assert needed[0, 0] < ebn0_needed(load_entry("med", 2, 16), 1e-5, "awgn")
    assert designs[1].name == "Best BER (2,16) for Rician fading, Rice factor 20"
    assert DesignSettings.from_recipe(dict(designs[1].recipe)).fading == as_channel(**links[1])


# Published: the packings that TU Eindhoven collects from Agrell's database, to five decimals.
@pytest.mark.parametrize(
    ("k", "m", "med"), [(1, 128, 0.23812), (1, 256, 0.16842), (2, 128, 0.64741), (2, 256, 0.54433)]
)
def test_med_reaches_the_best_published_packings(k, m, med):
    assert measure(best(k, m, "med", starts=None, hops=0)).med >= med - 5e-6
