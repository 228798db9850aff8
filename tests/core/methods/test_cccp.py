import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analysis.bounds import med_bound
from core.analysis.metrics import measure, pair_distances
from core.methods import problem as settings_module
from core.methods.cccp.library_engines import linearise, socp_step
from core.methods.cccp.paper import paper_cccp
from core.methods.cccp.subproblem import solve_step
from core.methods.multistart import optimise
from core.methods.pairs import extremes, to_real
from core.methods.results import Stop
from core.methods.settings import ENGINES, DesignSettings
from core.model.constellation import Constellation
from core.store.published import table_one


def raw_points(trace, q):
    return trace.points[q] * math.sqrt(trace.energy[q] / trace.points.shape[2])


def check_iterates(trace, lam, distance=1.0):
    for q in range(len(trace)):
        pairs = pair_distances(raw_points(trace, q))
        assert pairs.euclidean.min() >= distance * (1 - 1e-9)
        assert trace.eta[q] == pytest.approx(pairs.min_element**2)
        assert trace.objective[q] == pytest.approx(math.sqrt(trace.energy[q]) - lam * trace.eta[q])
    assert (np.diff(trace.objective) <= 0).all()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("k", "m", "lam"), [(2, 4, 0.5), (2, 8, 0.5), (1, 5, 0.0), (2, 4, 10.0), (1, 2, 0.5)]
)
def test_every_engine_stays_feasible_and_never_raises_the_objective(engine, k, m, lam):
    result = optimise(DesignSettings(k=k, m=m, lam=lam, engine=engine, starts=1))
    check_iterates(result.trace, lam)
    assert len(result.trace) > 1
    assert result.stop == (Stop.UNBOUNDED if lam == 10 or m == 2 else Stop.CONVERGED)


@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_finds_the_tetrahedron(engine):
    result = optimise(DesignSettings(k=2, m=4, method="beko", engine=engine, starts=2))
    assert result.chosen.med == pytest.approx(math.sqrt(8 / 3), abs=1e-5)


@pytest.mark.parametrize(
    ("k", "m", "lam"), [(2, 4, 0.5), (2, 16, 0.5), (3, 8, 0.5), (3, 16, 2.0), (2, 16, 0.0)]
)
@pytest.mark.parametrize("seed", range(3))
def test_where_fast_converges_a_step_of_the_socp_gains_nothing(k, m, lam, seed):
    result = optimise(DesignSettings(k=k, m=m, lam=lam, starts=1, seed=seed, max_iterations=1000))
    assert result.stop == Stop.CONVERGED
    x = socp_step(to_real(raw_points(result.trace, -1)), lam, 1000.0, "clarabel")
    assert np.linalg.norm(x) - lam * extremes(x)[1] >= result.chosen.objective - 1e-6


@pytest.mark.parametrize(("k", "m", "lam"), [(1, 4, 0.0), (1, 7, 0.25), (2, 4, 0.5), (2, 8, 0.5)])
def test_from_near_an_optimum_the_fast_engine_ends_where_the_papers_algorithm_does(k, m, lam):
    settings = DesignSettings(k=k, m=m, lam=lam, starts=1, epsilon=1e-6, max_iterations=1000)
    noise = np.random.default_rng(0).normal(size=(k, 2 * m)).view(complex)
    near = Constellation(optimise(settings).design.points + 0.02 * noise)
    fast = optimise(settings, start_from=near)
    *_, plain = paper_cccp(raw_points(fast.trace, 0), lam=lam)
    objective = np.linalg.norm(plain) - lam * pair_distances(plain).min_element ** 2
    assert fast.chosen.objective == pytest.approx(objective, abs=1e-4)
    assert fast.chosen.med == pytest.approx(measure(Constellation(plain)).med, abs=1e-4)


@pytest.mark.parametrize("lam", [10, 50])
def test_after_a_runaway_the_tie_is_broken_by_the_true_mpd(lam):
    result = optimise(DesignSettings(k=2, m=16, lam=lam))
    assert result.stop == Stop.UNBOUNDED
    assert measure(result.design).med >= 0.9
    assert measure(result.design).mpd >= 0.38
    check_iterates(result.trace, lam)


@pytest.mark.parametrize("method", ["cccp", "beko"])
def test_a_tiny_d_e_does_not_end_the_run_early(method):
    tiny = optimise(DesignSettings(k=2, m=16, method=method, lam=500, min_distance=0.001, starts=2))
    usual = optimise(DesignSettings(k=2, m=16, method=method, starts=2))
    assert tiny.design.points == pytest.approx(usual.design.points)


@pytest.mark.parametrize("weight", [0.0, 2.0])
def test_the_fast_step_solves_the_same_qp_as_cvxpy(weight):
    import cvxpy as cp

    y = np.random.default_rng(1).normal(size=(8, 4))
    matrix, limits = linearise(y, weight > 0)
    z = cp.Variable(y.size + 1)
    cp.Problem(cp.Minimize(cp.sum_squares(z[:-1]) / 2 - weight * z[-1]), [matrix @ z >= limits]).solve(
        "CLARABEL"
    )
    ours = solve_step(y, weight, np.zeros(len(limits)), 1e-11)
    assert ours.ravel() == pytest.approx(z.value[:-1], abs=2e-4)


def test_the_linearisation_is_the_papers_with_its_matrices_built():
    k, m = 2, 3
    x, c = np.random.default_rng(0).normal(size=(2, m, 2 * k))
    matrix, limits = linearise(x, False)
    at, to = x.view(complex).ravel(), c.view(complex).ravel()
    for row, (i, j) in enumerate(zip(*np.triu_indices(m, 1), strict=True)):
        pick = np.kron(np.eye(m)[i] - np.eye(m)[j], np.eye(k))
        e = pick.T @ pick
        paper = (at.conj() @ e @ to + to.conj() @ e @ at - at.conj() @ e @ at).real - 1
        assert (matrix @ np.append(c, 0) - limits)[row] == pytest.approx(paper)


@given(
    st.integers(1, 12),
    st.sampled_from([2, 3, 4, 8, 16]),
    st.sampled_from([0, 0.05, 0.5, 1, 3, 10, 100, 1000]),
    st.integers(0, 99),
)
def test_every_slider_position_gives_a_valid_design(k, m, lam, seed):
    result = optimise(DesignSettings(k=k, m=m, lam=lam, starts=1, seed=seed))
    check_iterates(result.trace, lam)
    metrics = measure(result.design)
    assert 0.1 < metrics.med <= med_bound(m) + 1e-9
    assert metrics.med == pytest.approx(result.chosen.med)
    assert result.stop in (Stop.CONVERGED, Stop.ITERATION_CAP, Stop.UNBOUNDED)


@pytest.mark.parametrize(("k", "m", "lam"), [(1, 4, 1), (2, 2, 1), (2, 4, 2), (2, 8, 3), (2, 16, 10)])
def test_where_the_papers_problem_is_unbounded_the_run_says_so(k, m, lam):
    result = optimise(DesignSettings(k=k, m=m, lam=lam, starts=4))
    assert result.stop == Stop.UNBOUNDED
    assert "unbounded" in result.explanation


def test_the_runaway_limit_is_the_best_packing_in_each_dimension():
    result = optimise(DesignSettings(k=2, m=4, lam=100, starts=4))
    assert measure(result.design).min_element_distance == pytest.approx(
        1, abs=1e-4
    )  # QPSK, half the energy each


def test_stop_reasons_are_true():
    settings = DesignSettings(k=2, m=16, starts=1)
    capped, done = optimise(replace(settings, max_iterations=3)), optimise(replace(settings, epsilon=1e-3))
    assert (capped.stop, len(capped.trace)) == (Stop.ITERATION_CAP, 4)
    assert capped.trace.step[-1] > 1e-4
    assert done.stop == Stop.CONVERGED
    assert done.trace.step[-1] <= 1e-3


def test_d_e_sets_the_scale_and_multiplies_lambda():
    wide = optimise(DesignSettings(k=2, m=8, lam=0.25, min_distance=2, epsilon=2e-4, starts=1))
    check_iterates(wide.trace, 0.25, distance=2)
    assert wide.design.points == pytest.approx(optimise(DesignSettings(k=2, m=8, starts=1)).design.points)


def test_a_failing_solver_keeps_the_last_good_point(monkeypatch):
    monkeypatch.setattr("core.methods.cccp.start.call_in_child", lambda *_: None)
    settings = DesignSettings(k=2, m=4, engine="clarabel", starts=1)
    result = optimise(settings)
    assert result.stop == Stop.SOLVER_FAILED
    assert result.design.points == pytest.approx(
        settings.algorithm.begin(settings, 0, None).trace().points[0]
    )


def test_clarabel_stands_in_for_a_missing_ecos_and_says_so(monkeypatch):
    monkeypatch.setattr(settings_module, "find_spec", lambda name: None)
    result = optimise(DesignSettings(k=1, m=4, lam=0, engine="ecos", starts=1))
    assert result.design.recipe["engine"] == "clarabel"
    assert "Clarabel" in result.explanation


@pytest.mark.parametrize(
    ("k", "m"), [pytest.param(k, m, marks=pytest.mark.slow) if k * m > 64 else (k, m) for k, m in table_one()]
)
def test_default_settings_reach_the_published_table(k, m):
    row, ours = table_one()[k, m], measure(optimise(DesignSettings(k=k, m=m)).design)
    assert ours.med >= 0.99 * row.med
    assert ours.mpd >= 0.999 * row.mpd


@pytest.mark.parametrize(("k", "m"), [(2, 4), (2, 8), (2, 16), (3, 4), (3, 8), (3, 16), (5, 8), (9, 8)])
def test_default_settings_reach_the_published_beko_designs(k, m):
    assert optimise(DesignSettings(k=k, m=m, method="beko")).chosen.med >= 0.99 * table_one()[k, m].beko_med


def test_a_given_start_is_used():
    square = Constellation(np.array([[1, 1j, -1, -1j]]))
    result = optimise(DesignSettings(k=1, m=4, method="beko", starts=1), start_from=square)
    assert result.design.points == pytest.approx(square.points, abs=1e-6)
