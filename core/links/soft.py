"""The link in plain float64 NumPy: the channel, and exact bit LLRs for any received samples.

The compiled kernels are tested against it.
"""

import numpy as np
from numpy.typing import ArrayLike

from core.channels.estimate import detector_noise
from core.channels.gaussian import complex_normal
from core.channels.noise import at_each_ebn0
from core.links.links import Link, link_noise
from core.model.constellation import ComplexArray, FloatArray, IntArray, bits_per_symbol
from core.model.errors import InputError, check_type

_AT_ONCE = 2**17  # hypotheses, over all frames and antennas
_LARGEST = 1e100


def transmit(
    link: Link, ebn0_db: float, frames: int, generator: np.random.Generator
) -> tuple[IntArray, ComplexArray, ComplexArray]:
    """Random symbols (frames, J), estimates of the gains (frames, antennas, N, J), and Σ_j h_j·x_j + n."""
    resources, m, users = link.points.shape
    shape = (frames, link.antennas, resources)
    sent, noise = generator.integers(m, size=(frames, users)), complex_normal(generator, shape)
    drawn = link.gains(np.ones_like(link.graph)).draw(generator, frames)
    gains, known = (np.broadcast_to(each.reshape(*shape, -1), (*shape, users)) for each in drawn)
    codewords = link.points[:, sent, np.arange(users)].transpose(1, 0, 2)[:, None]
    return sent, known, (gains * codewords).sum(axis=3) + np.sqrt(link_noise(m, ebn0_db)) * noise


def beliefs(link: Link, ebn0_db: float, gains: ComplexArray, received: ComplexArray) -> FloatArray:
    """`Detector.beliefs`, with each resource weighed by the noise that the detector expects there."""
    power = link_noise(link.design.m, ebn0_db)
    scales = np.sqrt(power / detector_noise(link.fading, link.points, power))
    return link.algorithm.beliefs(link, power, gains * scales[:, None], received * scales)


def _numbers(name: str, values: ArrayLike) -> ComplexArray:
    try:
        array = np.asarray(values, dtype=complex)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array of numbers.") from None
    if not (np.abs(array) < _LARGEST).all():
        raise InputError(f"{name} must be finite numbers below {_LARGEST:g}.")
    return array


def bit_llrs(
    link: Link, ebn0_db: ArrayLike, received: ArrayLike, gains: ArrayLike | None = None
) -> FloatArray:
    """ln P(bit = 0 | y) / P(bit = 1 | y) by the link's detector, (frames, users, log2 M).

    For one user that is ln Σ_{x: bit 0} exp(−|y − h·x|²/N0) − ln Σ_{x: bit 1} exp(−|y − h·x|²/N0). The most
    significant bit comes first.

    Parameters
    ----------
    link : a `SingleUserLink` or an `ScmaLink`.
    ebn0_db : Eb/N0 in dB on the uncoded axis. A list adds a first axis to the result.
    received : complex (frames, N) or (frames, antennas, N), for N dimensions or resources, and for the
        design at unit mean energy.
    gains : the shape of `received`, with a last axis of users where each has its own. AWGN needs none.
        On a link with an estimation error, these are the estimates.

    >>> from core import Constellation, SingleUserLink
    >>> bpsk = SingleUserLink(Constellation([[1, -1]]), "awgn")
    >>> bit_llrs(bpsk, 0, [[0.5], [-2]]).ravel().tolist()  # 4y/N0
    [2.0, -8.0]
    """
    check_type("The link", link, Link, "a SingleUserLink or an ScmaLink")
    (resources, m, users), samples = link.points.shape, _numbers("The received samples", received)
    shape = (link.antennas, resources)
    if samples.shape[1:] != shape and (link.antennas, *samples.shape[1:]) != (1, resources):
        wanted = resources if link.antennas == 1 else f"{link.antennas}, {resources}"
        raise InputError(f"The received samples must have the shape (frames, {wanted}), not {samples.shape}.")
    if gains is None and link.fading.fades:
        raise InputError(f"In {link.fading.title} the detector needs the gains as well as the samples.")
    known = np.ones_like(samples) if gains is None else _numbers("The gains", gains)
    if known.shape not in (samples.shape, (*samples.shape, users)):
        raise InputError(
            f"The gains must have the shape {samples.shape}, or {(*samples.shape, users)} with one for each "
            f"user, not {known.shape}."
        )
    known = known[..., None] if known.shape == samples.shape else known
    known = np.broadcast_to(known, (*samples.shape, users)).reshape(-1, *shape, users)
    samples, size = samples.reshape(-1, *shape), max(1, _AT_ONCE // (link.hypotheses * link.antennas))

    def llrs(value_db: float) -> FloatArray:
        found = np.empty((len(samples), users, bits_per_symbol(m)))
        for start in range(0, len(samples), size):
            part = slice(start, start + size)
            found[part] = link.algorithm.llrs(beliefs(link, value_db, known[part], samples[part])[:, -1])
        return found

    return at_each_ebn0(llrs, ebn0_db)


def decide(llrs: FloatArray) -> IntArray:
    """The symbols (…) made of the likelier value of each bit, from LLRs (…, log2 M).

    >>> int(decide(np.array([-3.0, 0.5, -1.0])))
    5
    """
    return (llrs < 0) @ (1 << np.arange(llrs.shape[-1])[::-1])
