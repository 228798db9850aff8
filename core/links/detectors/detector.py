"""What every detector provides: itself in plain NumPy, and as a compiled kernel."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from core.links.system import System
from core.model.constellation import ComplexArray, FloatArray, bits_per_symbol


@dataclass(frozen=True)
class Detector(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    description: ClassVar[str]

    @abstractmethod
    def beliefs(
        self, link: System, noise_power: float, gains: ComplexArray, received: ComplexArray
    ) -> FloatArray:
        """Log-posteriors up to a constant, (frames, iterations + 1, J, M), beginning with the uniform ones.

        `gains` is (frames, antennas, N, J) and `received` is (frames, antennas, N).
        """

    @abstractmethod
    def kernel(self, link: System, frames: Any) -> Callable[..., None]:
        """A function that runs a `Batch` of `core.links.compiled.loop` on these frames."""

    def marginal(self, logs: FloatArray, axis: int | tuple[int, ...]) -> FloatArray:
        """ln Σ exp(logs) along `axis`."""
        largest = logs.max(axis=axis, keepdims=True)
        return np.log(np.exp(logs - largest).sum(axis=axis)) + largest.squeeze(axis)

    def llrs(self, beliefs: FloatArray) -> FloatArray:
        """ln P(0)/P(1) of each bit (…, log2 M), most significant first, from log-posteriors (…, M)."""
        *others, m = beliefs.shape
        split = (beliefs.reshape(*others, 1 << bit, 2, m >> (bit + 1)) for bit in range(bits_per_symbol(m)))
        both = np.stack([self.marginal(part, (-3, -1)) for part in split], axis=-2)
        return both[..., 0] - both[..., 1]
