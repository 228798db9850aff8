"""The detector of a single user."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.links.detectors.detector import Detector
from core.links.system import System
from core.model.constellation import ComplexArray, FloatArray


class MaximumLikelihood(Detector):
    """ln P(x | y) = −Σ |y − h·x|² / N0 + a constant, summed over the dimensions and antennas."""

    name = "ml"
    title = "Maximum likelihood"
    description = "The receiver chooses the point that lies nearest to the received signal after fading."

    def beliefs(
        self, link: System, noise_power: float, gains: ComplexArray, received: ComplexArray
    ) -> FloatArray:
        gaps = received[..., None] - gains * link.points[..., 0]
        logs = -(gaps.real**2 + gaps.imag**2).sum(axis=(1, 2)) / noise_power
        return np.stack([np.zeros_like(logs), logs], axis=1)[:, :, None]

    def kernel(self, link: System, frames: Any) -> Callable[..., None]:
        from core.links.compiled import ml

        return partial(ml.run, ml.new_receiver(frames), frames)
