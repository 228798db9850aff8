"""One CCCP step by a general solver: the paper's SOCP through cvxpy, or its QP form on OSQP."""

import threading
import warnings

import numpy as np
import scipy.sparse as sparse

from core.model.constellation import FloatArray

_CVXPY = threading.Lock()  # cvxpy numbers its variables with one counter for the whole process


def linearise(x: FloatArray, elementwise: bool) -> tuple[sparse.csr_matrix, FloatArray]:
    """A and b such that A·(c, η) ≥ b are the paper's constraints at the real (M, 2K) point `x`, D_E = 1.

    The tangent of |d|² at d₀ is 2·d₀·d − |d₀|², so only pair differences are needed.
    """
    first, second = np.triu_indices(len(x), 1)
    index = np.arange(x.size).reshape(x.shape)
    difference = (x[first] - x[second]).ravel()
    columns = np.concatenate([index[first].ravel(), index[second].ravel()])
    blocks, limits = [], []
    for group, eta, constant in [(x.shape[1], 0.0, 1.0), (2, -1.0, 0.0)][: 1 + elementwise]:
        rows = np.tile(np.arange(len(difference)) // group, 2)
        slopes = sparse.csr_matrix((np.concatenate([2 * difference, -2 * difference]), (rows, columns)))
        blocks.append(sparse.hstack([slopes, sparse.csr_matrix(np.full((slopes.shape[0], 1), eta))]))
        limits.append((difference**2).reshape(-1, group).sum(axis=1) + constant)
    return sparse.vstack(blocks, format="csr"), np.concatenate(limits)


def socp_step(x: FloatArray, lam: float, cap: float, solver: str) -> FloatArray | None:
    """Minimise t − λη with ‖c‖ ≤ t ≤ `cap`; None if the solver fails."""
    import cvxpy as cp

    matrix, limits = linearise(x, lam > 0)
    with _CVXPY:
        z, t = cp.Variable(x.size + 1), cp.Variable()
        constraints = [cp.SOC(t, z[:-1]), t <= cap, matrix @ z >= limits]
        if lam == 0:
            constraints.append(z[-1] == 0)
        problem = cp.Problem(cp.Minimize(t - lam * z[-1]), constraints)
        data, chain, inverse = problem.get_problem_data(solver.upper(), solver_opts={})
    try:
        solution = chain.solve_via_data(problem, data)
        with _CVXPY, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Solution may be inaccurate")  # the caller checks each step
            problem.unpack_results(solution, chain, inverse)
    except cp.SolverError:
        return None
    return None if z.value is None else z.value[:-1].reshape(x.shape)


class OsqpSteps:
    """Minimise ‖c‖²/2 − weight·η, each step starting from the multipliers of the one before."""

    def __init__(self) -> None:
        self._multipliers: FloatArray | None = None

    def __call__(self, x: FloatArray, eta: float, weight: float, tolerance: float) -> FloatArray | None:
        import osqp

        matrix, limits = linearise(x, weight > 0)
        hessian = sparse.diags(np.append(np.ones(x.size), float(weight == 0)), format="csc")
        solver = osqp.OSQP()
        solver.setup(
            hessian,
            np.append(np.zeros(x.size), -weight),
            matrix.tocsc(),
            limits,
            np.full(len(limits), np.inf),
            eps_abs=tolerance,
            eps_rel=tolerance,
            max_iter=20_000,
            adaptive_rho_interval=50,  # left unset it may depend on the clock, and so would the result
            verbose=False,
        )
        solver.warm_start(x=np.append(x.ravel(), eta), y=self._multipliers)
        answer = solver.solve(raise_error=False)
        if not answer.info.status.startswith(("solved", "maximum")) or not np.isfinite(answer.x).all():
            return None
        self._multipliers = answer.y.copy()
        return answer.x[:-1].reshape(x.shape).copy()
