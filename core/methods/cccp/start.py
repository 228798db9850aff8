"""One start of the convex-concave procedure, on any engine. `paper` states the algorithm.

Scaling a design by s turns the objective t − λη into s·t − λs²η, so for any λ > 0 it has no global minimum.
CCCP stays in a local minimum, at the smallest feasible scale, while 2λη < t, and runs away past that.
A limit on t ends the runaway at its limiting design.
"""

from collections.abc import Callable

import numpy as np

from core.kernels.child import call_in_child
from core.methods.cccp.iteration import CONVERGED, RUNNING, STALLED, eta_weight, fast_steps, record
from core.methods.cccp.library_engines import osqp_step, socp_step
from core.methods.cccp.pairing import best_pairing
from core.methods.pairs import extremes, to_real
from core.methods.problem import DesignProblem
from core.methods.search import Search
from core.methods.trace import Stop, Trace, make_trace
from core.model.constellation import Constellation

_FAILED = -1
_STOPS = {
    RUNNING: Stop.ITERATION_CAP,
    CONVERGED: Stop.CONVERGED,
    STALLED: Stop.STALLED,
    _FAILED: Stop.SOLVER_FAILED,
}


class CccpStart(Search[DesignProblem]):
    """The run from one starting point. It works at D_E = 1, where λ becomes λ·D_E.

    Parameters
    ----------
    settings, index, given : as for `Search`.
    """

    def __init__(self, settings: DesignProblem, index: int, given: Constellation | None) -> None:
        super().__init__(settings, index, given)
        x = self.rng.normal(size=(settings.m, 2 * settings.k)) if given is None else to_real(given.unit)
        weighted = "lam" in settings.algorithm.parameters
        self.lam = float(settings.lam * settings.min_distance) if weighted else 0.0
        self.epsilon = settings.epsilon / max(1.0, settings.min_distance)
        x = (x - x.mean(axis=0)) / np.sqrt(extremes(x)[0])
        # Good packings need t near 0.4·M before D_E stops binding, so at this cap only η counts.
        self.cap = 2.0 * max(len(x), float(np.sqrt((x**2).sum())))
        length = settings.max_iterations + 2  # the start, and the tie-break
        self._arrays = np.empty((length, *x.shape)), np.empty(length), np.empty((length, 3))
        self.q = 0
        record(x, self.lam, self.cap, 0, *self._arrays)

    def trace(self) -> Trace:
        frames, objective, smallest = (array[: self.q + 1] for array in self._arrays)
        scale = self.settings.min_distance
        powers = np.array([2, 2, frames.shape[2]])
        return make_trace(frames * scale, objective * scale, smallest * scale**powers)

    def run(self) -> Stop:
        advance = self._fast() if self.settings.engine == "fast" else self._library()
        state = RUNNING
        while state == RUNNING and self.q < self.settings.max_iterations:
            self.tick(self.q / self.settings.max_iterations)
            state = advance()
        frames, _, smallest = self._arrays
        runaway = 2 * self.lam * smallest[self.q, 1] > np.sqrt((frames[self.q] ** 2).sum())
        if not runaway or state == _FAILED:
            return _STOPS[state]
        if self.settings.k > 1 and smallest[self.q, 1] > 0:
            self._break_tie()
        return Stop.UNBOUNDED

    def _fast(self) -> Callable[[], int]:
        k, m = self.settings.k, self.settings.m
        multipliers = np.zeros(m * (m - 1) // 2 * (k + 1 if self.lam else 1))
        memory = np.array([0.0, 1.0])
        stride = max(1, 50_000 // (k * m * m))

        def advance() -> int:
            last = min(self.q + stride, self.settings.max_iterations)
            self.q, state = fast_steps(
                self.lam, self.cap, self.epsilon, self.q, last, *self._arrays, multipliers, memory
            )
            return state

        return advance

    def _library(self) -> Callable[[], int]:
        frames, objective, smallest = self._arrays
        engine, tolerance, multipliers = self.settings.engine_used, 1e-4, None

        def advance() -> int:
            nonlocal tolerance, multipliers
            x, eta = frames[self.q], smallest[self.q, 1]
            if engine == "osqp":
                weight = eta_weight(x, eta, self.lam, self.cap)
                answer = call_in_child(osqp_step, x, eta, weight, tolerance, multipliers)
                solution, multipliers = answer or (None, None)
            else:
                solution = call_in_child(socp_step, x, self.lam, self.cap, engine)
            if solution is None:
                return _FAILED
            step = record(np.ascontiguousarray(solution), self.lam, self.cap, self.q + 1, *self._arrays)
            better = bool(objective[self.q + 1] <= objective[self.q])
            self.q += better
            if engine == "osqp" and tolerance > 2e-9 and (not better or step <= self.epsilon):
                tolerance /= 10  # OSQP is quick only when rough, so it is tightened as the steps shrink
                return RUNNING
            return CONVERGED if step <= self.epsilon else RUNNING if better else STALLED

        return advance

    def _break_tie(self) -> None:
        """Add an iterate with the same objective and a larger MPD, if there is one."""
        frames, objective, smallest = self._arrays
        record(best_pairing(frames[self.q], self.rng), self.lam, self.cap, self.q + 1, *self._arrays)
        ties = objective[self.q + 1] <= objective[self.q] + 1e-9 * abs(objective[self.q])
        if ties and smallest[self.q + 1, 2] > smallest[self.q, 2] * (1 + 1e-9):
            objective[self.q + 1] = objective[self.q]
            self.q += 1
