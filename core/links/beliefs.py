"""One SCMA frame, one iteration at a time, to show how the beliefs of message passing sharpen."""

from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from core.links.links import ScmaLink
from core.links.soft import beliefs, decide, transmit
from core.model.constellation import Codebook, ComplexArray, FloatArray, IntArray
from core.model.errors import check_whole
from core.model.limits import MAX_SEED


@dataclass(frozen=True)
class FrameBeliefs:
    """One frame, and what the receiver believed about it.

    Parameters
    ----------
    sent, gains, received : the symbols (J,), the gains (N, J) and the signal (N,).
    posteriors : (iterations + 1, J, M), of which the first is uniform.
    decided : (iterations + 1, J), the symbols that bitwise decisions would give.
    """

    sent: IntArray
    gains: ComplexArray
    received: ComplexArray
    posteriors: FloatArray
    decided: IntArray


def frame_beliefs(
    codebook: Codebook,
    channel: str,
    ebn0_db: float,
    *,
    iterations: int = 6,
    detector: str = "sum-product",
    seed: int = 0,
) -> FrameBeliefs:
    """Send one frame. A seed gives the same symbols, gains and shape of noise at every Eb/N0."""
    link = ScmaLink(codebook, channel, iterations, detector)
    check_whole("The seed", seed, 0, MAX_SEED)
    sent, gains, received = transmit(link, ebn0_db, 1, np.random.default_rng(seed))
    logs = beliefs(link, ebn0_db, gains, received)[0]
    decided = decide(link.algorithm.llrs(logs))
    return FrameBeliefs(sent[0], gains[0, 0], received[0, 0], softmax(logs, axis=-1), decided)
