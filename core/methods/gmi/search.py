"""One start of the GMI search: try structured designs, perturb the best of them, and refine the result.

Row i of the points carries the bits of i, so moving the points past each other also changes the labelling.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from core.analysis.information import ebn0_for_rate
from core.channels.noise import noise_power
from core.methods.direct.shapes import rotated
from core.methods.gmi import shapes
from core.methods.gmi.ascent import Stage, ascend
from core.methods.pairs import extremes, to_complex
from core.methods.results import Stop, Trace, make_trace
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, FloatArray, bits_per_symbol

_LOOSEN = Stage(steps=60, samples=1024, step_size=0.3)
_SETTLE = Stage(steps=150, samples=2048, step_size=0.3)
_REFINE = (Stage(steps=200, samples=8192, step_size=0.15), Stage(steps=100, samples=32768, step_size=0.03))


class Candidate(NamedTuple):
    """Real (M, 2K) points at unit energy, the Eb/N0 in dB that they need, and the mirrors that they keep."""

    x: FloatArray
    needed_db: float
    mirrors: int = 0


class GmiStart:
    """Searches from the `given` points if there are any, and then never ends with worse ones."""

    def __init__(self, settings: DesignSettings, rng: np.random.Generator, given: FloatArray | None) -> None:
        self.k, self.m, self.code_rate, self.hops = settings.k, settings.m, settings.code_rate, settings.hops
        self.channel, self.rng, self.given = settings.fading, rng, given is not None
        first = shapes.product(self.k, self.m, rng, qam=True) if given is None else given
        self._records = [self._scored(shapes.unit(first))]

    @property
    def best(self) -> Candidate:
        return self._records[-1]

    def trace(self) -> Trace:
        """Each design that was the best so far."""
        frames, objective, _ = map(np.array, zip(*self._records, strict=True))
        return make_trace(frames, objective, np.array([extremes(x) for x in frames]))

    def run(self) -> Generator[float, None, Stop]:
        """Yields the fraction done. With no given points, the first half of the hops are fresh designs."""
        yield 0.0
        current = self._settled(self.best.x, 0) if self.given else self._fresh()
        for hop in range(self.hops):
            self._offer(current)
            yield 0.7 * hop / self.hops
            trial = self._fresh() if hop < self.hops / 2 and not self.given else self._perturbed(current)
            current = min(current, trial, key=lambda candidate: candidate.needed_db)
        for done, stage in enumerate(_REFINE):  # with no symmetry imposed
            self._offer(current)
            yield 0.7 + 0.1 * done
            current = self._scored(self._ascend(current.x, self.code_rate, stage, 0))
        self._offer(current)
        return Stop.SEARCHED

    def _offer(self, candidate: Candidate) -> None:
        if candidate.needed_db < self.best.needed_db:
            self._records.append(candidate)

    def _scored(self, x: FloatArray, mirrors: int = 0) -> Candidate:
        return Candidate(
            x, ebn0_for_rate(Constellation(to_complex(x)), self.code_rate, self.channel), mirrors
        )

    def _ascend(self, x: FloatArray, rate: float, stage: Stage, mirrors: int) -> FloatArray:
        guess_db = min(self.best.needed_db, 60.0) + 10 * math.log10(rate)
        return ascend(x, noise_power(self.m, guess_db), self.channel, rate, stage, self.rng, mirrors)

    def _settled(self, x: FloatArray, mirrors: int, loosen: bool = False) -> Candidate:
        """A local optimum. `loosen` begins at a lower rate, at which points pass each other easily."""
        if loosen:
            x = self._ascend(x, self.code_rate * self.rng.uniform(0.65, 0.9), _LOOSEN, mirrors)
        return self._scored(self._ascend(x, self.code_rate, _SETTLE, mirrors), mirrors)

    def _fresh(self) -> Candidate:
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

    def _perturbed(self, current: Candidate) -> Candidate:
        rng, free = self.rng, current.x[: self.m >> current.mirrors].copy()
        if self.channel.fades and rng.random() < 0.3:
            return self._settled(rotated(current.x, rng), 0)
        if rng.random() < 0.5:
            free = shapes.relabelled(free, rng)
        else:
            free += (
                rng.normal(size=free.shape) * rng.uniform(0.3, 1) * self.m ** (-0.5 / self.k) / self.k**0.5
            )
        x = (shapes.mirror_signs(current.mirrors, 2 * self.k) * free).reshape(self.m, -1)
        return self._settled(x, current.mirrors, loosen=rng.random() < 0.5)
