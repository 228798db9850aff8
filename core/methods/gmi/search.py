"""One start of the GMI search: try structured designs, perturb the best of them, and refine the result.

Row i of the points carries the bits of i, so moving the points past each other also changes the labelling.
"""

import math

from core.channels.noise import noise_power
from core.methods.adam import unit
from core.methods.direct.shapes import rotated
from core.methods.gmi import shapes
from core.methods.gmi.ascent import Stage, ascend
from core.methods.pairs import to_complex, to_real
from core.methods.points import Points, trace_of
from core.methods.problem import DesignProblem
from core.methods.search import HoppingSearch
from core.methods.trace import Stop, Trace
from core.model.constellation import Constellation, FloatArray, bits_per_symbol

_LOOSEN = Stage(steps=60, samples=1024, step_size=0.3)
_SETTLE = Stage(steps=150, samples=2048, step_size=0.3)
_REFINE = (Stage(steps=200, samples=8192, step_size=0.15), Stage(steps=100, samples=32768, step_size=0.03))


class GmiStart(HoppingSearch[DesignProblem, Points]):
    """Its steps are the designs that were the best so far, and their cost is the Eb/N0 needed, in dB.

    Parameters
    ----------
    settings, index, given : as for `Search`.
    """

    share = 0.7

    def __init__(self, settings: DesignProblem, index: int, given: Constellation | None) -> None:
        super().__init__(settings, index, given)
        self.k, self.m = settings.k, settings.m
        self.code_rate, self.channel = settings.code_rate, settings.fading
        first = shapes.product(self.k, self.m, self.rng, qam=True) if given is None else to_real(given.unit)
        self.steps = [self._scored(unit(first))]

    def trace(self) -> Trace:
        return trace_of(self.steps)

    def first(self) -> Points:
        self.tick()
        return self._settled(self.steps[0].x, 0) if self.given else self._fresh()

    def move(self, best: Points, hop: int) -> Points:
        """With no given points, the first half of the hops are fresh designs."""
        return self._fresh() if hop < self.settings.hops / 2 and not self.given else self._perturbed(best)

    def keep(self, best: Points) -> None:
        if best.cost < self.steps[-1].cost:
            self.steps.append(best)

    def run(self) -> Stop:
        best = self.hop(self.settings.hops)
        for stage in _REFINE:  # with no symmetry imposed
            self.tick(self.fraction + 0.1)
            self.keep(best := self._scored(self._ascend(best.x, self.code_rate, stage, 0)))
        return Stop.SEARCHED

    def _scored(self, x: FloatArray, mirrors: int = 0) -> Points:
        return Points(x, -self.settings.algorithm.score(Constellation(to_complex(x)), self.settings), mirrors)

    def _ascend(self, x: FloatArray, rate: float, stage: Stage, mirrors: int) -> FloatArray:
        guess_db = min(self.steps[-1].cost, 60.0) + 10 * math.log10(rate)
        return ascend(x, noise_power(self.m, guess_db), self.channel, rate, stage, self.rng, mirrors)

    def _settled(self, x: FloatArray, mirrors: int, loosen: bool = False) -> Points:
        """A local optimum. `loosen` begins at a lower rate, at which points pass each other easily."""
        if loosen:
            x = self._ascend(x, self.code_rate * self.rng.uniform(0.65, 0.9), _LOOSEN, mirrors)
        return self._scored(self._ascend(x, self.code_rate, _SETTLE, mirrors), mirrors)

    def _fresh(self) -> Points:
        k, m, rng = self.k, self.m, self.rng
        most = min(2 * k, bits_per_symbol(m) - 1)
        if rng.random() < 0.25:
            x, mirrors = shapes.product(k, m, rng), 0
        else:
            mirrors = int(rng.integers(most + 1) if m <= 32 else rng.integers(max(0, most - 2), most + 1))
            x = self._ascend(shapes.mirrored(k, m, mirrors, rng), 0.75 * self.code_rate, _LOOSEN, mirrors)
        # Mirror images differ in one dimension only, which costs diversity, so fading needs a rotation.
        if self.channel.fades and rng.random() < 0.8:
            x, mirrors = rotated(x, rng), 0
        return self._settled(x, mirrors)

    def _perturbed(self, current: Points) -> Points:
        rng, free = self.rng, current.x[: self.m >> current.mirrors].copy()
        if self.channel.fades and rng.random() < 0.3:
            return self._settled(rotated(current.x, rng), 0)
        if rng.random() < 0.5:
            free = shapes.relabelled(free, rng)
        else:
            noise = rng.normal(size=free.shape) * rng.uniform(0.3, 1)
            free += noise * self.m ** (-0.5 / self.k) / self.k**0.5
        x = (shapes.mirror_signs(current.mirrors, 2 * self.k) * free).reshape(self.m, -1)
        return self._settled(x, current.mirrors, loosen=rng.random() < 0.5)
