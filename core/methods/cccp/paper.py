"""The algorithm of Wen et al. (arXiv:2112.02537, Section III), to be read beside the paper."""

from collections.abc import Iterator

import numpy as np

from core.model.constellation import ComplexArray


def paper_cccp(
    C_q: ComplexArray,
    *,
    lam: float = 0.5,
    D_E: float = 1.0,
    epsilon: float = 1e-4,
    I_q: int = 100,
    t_max: float | None = None,
    solver: str = "CLARABEL",
) -> Iterator[ComplexArray]:
    """Yield the iterates of CCCP for problem (15), from a K×M constellation `C_q` whose MED is at least D_E.

    Problem (15) has no global minimum for any λ > 0, so `t_max` is our addition: it keeps (16) bounded
    once 2λη > t. With λ = 0 this is the method of Beko and Dinis.

    >>> *_, C = paper_cccp(np.array([[0, 2, 3j]]), lam=0)
    >>> abs(C - np.roll(C, 1)).round(3)  # the equilateral triangle with side D_E
    array([[1., 1., 1.]])
    """
    import cvxpy as cp

    K, M = C_q.shape
    i, j = np.triu_indices(M, 1)  # every pair i < j
    for _ in range(I_q):
        C, t, eta = cp.Variable((K, M), complex=True), cp.Variable(), cp.Variable()
        c = cp.vec(C, order="F")
        d, d_q = C[:, i] - C[:, j], C_q[:, i] - C_q[:, j]

        # (9): cᴴ B_ijk c = |d_k|². This is convex, so its tangent at c_q lies below it:
        # c_qᴴ B c + cᴴ B c_q − c_qᴴ B c_q = 2 Re(conj(d_q) d) − |d_q|².
        element_wise = 2 * cp.real(cp.multiply(d_q.conj(), d)) - abs(d_q) ** 2
        # (6): cᴴ E_ij c = Σ_k |d_k|², so its tangent is the sum of those tangents.
        euclidean = cp.sum(element_wise, axis=0)

        # (16): the second-order cone program of one iteration.
        constraints = [cp.norm(cp.hstack([cp.real(c), cp.imag(c)])) <= t, euclidean >= D_E**2]
        constraints += [element_wise >= eta] if lam > 0 else [eta == 0]
        constraints += [t <= t_max] if t_max else []
        cp.Problem(cp.Minimize(t - lam * eta), constraints).solve(solver=solver)
        if C.value is None:  # the solver found no solution
            return

        step, C_q = np.linalg.norm(C.value - C_q), C.value
        yield C_q
        if step <= epsilon:
            return
