"""The small experiments behind the lessons, each quick enough to follow a slider."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.analysis.error_rate import log_error_rate
from core.analysis.metrics import pair_distances
from core.channels import as_channel
from core.channels.noise import noise_power
from core.methods.baselines import gray_qam
from core.methods.cccp.paper import paper_cccp
from core.methods.results import DesignResult
from core.methods.settings import DesignSettings
from core.model.constellation import ComplexArray, Constellation, IntArray
from core.studies.design_cache import cached_design
from core.studies.lambda_curve import known_curve

ERRORS_AT_DB = {"awgn": 8, "rayleigh": 25}
"""The Eb/N0 at which the lesson on λ counts errors on each channel."""

_SIZE = (2, 16)


@dataclass(frozen=True)
class NoiseCloud:
    """Symbols sent through noise in one complex dimension.

    Parameters
    ----------
    design, sent, received, wrong : the points, and for each symbol its number, signal and whether it erred.
    """

    design: Constellation
    sent: IntArray
    received: ComplexArray
    wrong: NDArray[np.bool_]


def squeezed_qpsk(angle_degrees: float) -> Constellation:
    """Four points on the unit circle, in two pairs `angle_degrees` apart; 90 is QPSK."""
    point = np.exp(0.5j * np.radians(angle_degrees))
    return Constellation(np.array([[point, point.conjugate(), -point.conjugate(), -point]]))


def noise_cloud(design: Constellation, ebn0_db: float, symbols: int = 2000) -> NoiseCloud:
    """The same draws every time, so that only the controls change the picture."""
    rng, points = np.random.default_rng(0), design.unit[0]
    sent = np.arange(symbols) % design.m
    noise = rng.normal(size=(symbols, 2)).view(complex)[:, 0] * np.sqrt(noise_power(design.m, ebn0_db) / 2)
    received = points[sent] + noise
    return NoiseCloud(design, sent, received, np.abs(received[:, None] - points).argmin(axis=1) != sent)


def turned_qpsk(angle_degrees: float) -> Constellation:
    """Rotated QPSK whose two real coordinates go over two channels, so K = 2."""
    points = gray_qam(4) * np.exp(1j * np.radians(angle_degrees))
    return Constellation(np.array([points.real, points.imag]))


def faded(design: Constellation, gain: float) -> tuple[ComplexArray, float]:
    """The points when the last dimension keeps `gain` of its size, and the distance between the
    closest two.
    """
    points = design.unit * np.append(np.ones(design.k - 1), gain)[:, None]
    return points, float(pair_distances(points).euclidean.min())


@dataclass(frozen=True)
class SharedResource:
    """Two users on one resource.

    Parameters
    ----------
    users : (2, 4), their points.
    sums, collides, med : each pair's sum, whether it meets another, and the least distance between sums.
    """

    users: ComplexArray
    sums: ComplexArray
    collides: NDArray[np.bool_]
    med: float


def shared_resource(angle_degrees: float, power_ratio: float) -> SharedResource:
    """QPSK for both users, at a mean energy of 1; the second is rotated and has `power_ratio` of the first's.

    >>> round(shared_resource(0, 0.25).med, 4)  # the sums are 16-QAM
    0.8944
    """
    factors = np.array([1, np.sqrt(power_ratio) * np.exp(1j * np.radians(angle_degrees))])
    users = np.outer(factors, gray_qam(4)) / np.sqrt(1 + power_ratio)
    sums = np.add.outer(*users).ravel()
    nearest = np.sort(np.abs(sums[:, None] - sums))[:, 1]
    return SharedResource(users, sums, nearest < 1e-9, float(nearest.min()))


@lru_cache(maxsize=1)
def plane_steps(m: int = 4, steps: int = 8) -> ComplexArray:
    """(steps + 1, M): plain CCCP iterates in one complex dimension with λ = 0 and D_E = 1."""
    points = np.random.default_rng(5).normal(size=(1, m, 2)).view(complex)[..., 0]
    points = 1.25 * (points - points.mean()) / pair_distances(points).euclidean.min()
    frames = [points, *paper_cccp(points, lam=0, epsilon=0, I_q=steps)]
    return np.array(frames)[:, 0]


def watched_pair() -> tuple[int, int]:
    """Of the pairs of `plane_steps` that end 1 apart, the one that begins farthest apart."""
    first, last = (np.abs(frame[:, None] - frame) for frame in plane_steps()[[0, -1]])
    a, b = np.unravel_index(np.argmax(np.where(last < 1.001, first, 0)), first.shape)
    return int(a), int(b)


def linearised_limit(point: complex, neighbour: complex) -> tuple[complex, complex]:
    """The linearised constraint "stay 1 away from the neighbour": its nearest place, and its normal.

    With d₀ = point − neighbour, the tangent of |d|² ≥ 1 is 2·d₀·d − |d₀|² ≥ 1.

    >>> linearised_limit(2 + 0j, 0j)
    ((1.25+0j), (1+0j))
    """
    distance = abs(point - neighbour)
    outward = (point - neighbour) / distance
    return neighbour + outward * (1 + distance**2) / (2 * distance), outward


def stored_lambdas() -> list[float]:
    """The values of λ at which the design of `design_at` comes with the program."""
    curve = known_curve(*_SIZE)
    return [point.lam for point in curve.points] if curve else [DesignSettings.lam]


@lru_cache(maxsize=32)
def design_at(lam: float) -> DesignResult:
    """CCCP's design with otherwise default settings, which is the one that the Design page shows."""
    return cached_design(DesignSettings(k=_SIZE[0], m=_SIZE[1], lam=lam))


@lru_cache(maxsize=128)
def errors_per_million(lam: float, channel: str) -> int:
    """10⁶ times the true symbol error rate, which does not depend on the labels."""
    design, ebn0_db = design_at(lam).design, ERRORS_AT_DB[channel]
    return round(1e6 * np.exp(log_error_rate(design, ebn0_db, as_channel(channel), 0.003, symbols=True)[0]))
