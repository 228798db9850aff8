"""The message passing algorithm in plain NumPy and the log domain, one iteration at a time.

It shows a lesson how beliefs sharpen, and it is the reference that the compiled detector is tested against.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax

from core.links.links import ScmaLink, noise_power
from core.model.constellation import Codebook, ComplexArray, FloatArray, IntArray, bits_per_symbol
from core.model.errors import check_whole
from core.model.limits import MAX_SEED


@dataclass(frozen=True)
class FrameBeliefs:
    """One frame, and what the receiver believed about it."""

    sent: IntArray  # (J,)
    gains: ComplexArray  # (N, J)
    received: ComplexArray  # (N,)
    posteriors: FloatArray  # (iterations + 1, J, M); the first is uniform
    decided: IntArray  # (iterations + 1, J): the symbols that bitwise decisions would give


def transmit(
    link: ScmaLink, ebn0_db: float, frames: int, generator: np.random.Generator
) -> tuple[IntArray, ComplexArray, ComplexArray]:
    """The symbols (frames, J), the gains (frames, N, J) and the received samples (frames, N)."""
    points = link.codebook.unit
    resources, m, users = points.shape

    def normal(*shape: int) -> ComplexArray:
        return generator.normal(scale=np.sqrt(0.5), size=(*shape, 2)).view(complex)[..., 0]

    sent, noise = generator.integers(m, size=(frames, users)), normal(frames, resources)
    gains = np.ones((frames, resources, users), dtype=complex)
    if link.channel != "awgn":
        gains *= normal(frames, resources, users if link.channel == "uplink" else 1)
    codewords = points[:, sent, np.arange(users)].transpose(1, 0, 2)
    return sent, gains, (gains * codewords).sum(axis=2) + np.sqrt(noise_power(m, ebn0_db)) * noise


def pass_messages(link: ScmaLink, ebn0_db: float, gains: ComplexArray, received: ComplexArray) -> FloatArray:
    """Posteriors (frames, iterations + 1, J, M), for gains (frames, N, J) and samples (frames, N)."""
    points, graph, frames = link.codebook.unit, link.codebook.graph, len(received)
    resources, m, users = points.shape
    marginal = logsumexp if link.detector == "sum-product" else np.max

    def on_axis(values: np.ndarray, place: int, count: int) -> np.ndarray:
        return values.reshape(frames, *(m if axis == place else 1 for axis in range(count)))

    to_users, beliefs = np.zeros((frames, resources, users, m)), [np.zeros((frames, users, m))]
    for _ in range(link.iterations):
        to_resources = beliefs[-1][:, None] - to_users
        for resource in np.flatnonzero(graph.any(axis=1)):
            sharing = np.flatnonzero(graph[resource])
            count, priors = len(sharing), []
            gap = received[:, resource].reshape(frames, *[1] * count)
            for place, user in enumerate(sharing):
                gap = gap - on_axis(gains[:, resource, user, None] * points[resource, :, user], place, count)
                priors.append(on_axis(to_resources[:, resource, user], place, count))
            joint = sum(priors) - np.abs(gap) ** 2 / noise_power(m, ebn0_db)
            for place, user in enumerate(sharing):
                others = tuple(1 + axis for axis in range(count) if axis != place)
                message = marginal(joint - priors[place], axis=others)
                to_users[:, resource, user] = message - message.max(axis=1, keepdims=True)
        beliefs.append(to_users.sum(axis=1))
    return softmax(np.stack(beliefs, axis=1), axis=-1)


def decide(posteriors: FloatArray, detector: str = "sum-product") -> IntArray:
    """The symbols (…) made of the likelier value of each bit, from posteriors (…, M)."""
    m = posteriors.shape[-1]
    if detector == "max-log":
        return posteriors.argmax(axis=-1)
    values = 1 << np.arange(bits_per_symbol(m))
    signs = np.where(np.arange(m)[:, None] & values, 1.0, -1.0)
    return (posteriors @ signs > 0) @ values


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
    posteriors = pass_messages(link, ebn0_db, gains, received)[0]
    return FrameBeliefs(sent[0], gains[0], received[0], posteriors, decide(posteriors, detector))
