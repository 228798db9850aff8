"""One CCCP step by a general solver: the paper's SOCP through cvxpy, or its QP form on OSQP."""

from contextlib import suppress

import numpy as np
import scipy.sparse as sparse

from core.methods.cccp.paper import paper_cccp
from core.model.constellation import FloatArray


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
    """One iteration of `paper_cccp` from real (M, 2K) points; None if the solver fails."""
    from cvxpy import SolverError

    with suppress(SolverError):
        for points in paper_cccp(x.view(complex).T, lam=lam, t_max=cap, solver=solver.upper()):
            return np.ascontiguousarray(points.T).view(float)
    return None


def osqp_step(
    x: FloatArray, eta: float, weight: float, tolerance: float, multipliers: FloatArray | None
) -> tuple[FloatArray, FloatArray] | None:
    """Minimise ‖c‖²/2 − weight·η, from the last step's multipliers; gives the points and the new ones."""
    import osqp

    matrix, limits = linearise(x, weight > 0)
    solver = osqp.OSQP()
    solver.setup(
        sparse.diags(np.append(np.ones(x.size), float(weight == 0)), format="csc"),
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
    solver.warm_start(x=np.append(x.ravel(), eta), y=multipliers)
    answer = solver.solve(raise_error=False)
    if not answer.info.status.startswith(("solved", "maximum")) or not np.isfinite(answer.x).all():
        return None
    return answer.x[:-1].reshape(x.shape).copy(), answer.y.copy()
