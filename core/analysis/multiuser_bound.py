"""The union bound on the BER of joint ML detection of all users of a codebook.

With g = log2 M · Eb/N0 / 4 and the sum F over all error patterns (`error_patterns`),

    BER ≤ 1/(J · log2 M) · (1/π) ∫₀^{π/2} F(g/sin²θ) dθ.

F is smooth and costly, so it is computed at steps of 1 dB in s, or 2 dB for a large codebook, and
interpolated, and a whole curve costs little more than one point. The result is within 1% of the exact sum
wherever it is above 10⁻¹². Where each user's line of sight has a phase of its own, F is a mean over
fixed draws of those phases, which is good to about 10%.
"""

import math
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.error_patterns import (
    Differences,
    check_separable,
    pattern_contraction,
    resource_table,
    sign_is_irrelevant,
    user_turns,
    users_by_resource,
)
from core.channels import AnyChannel, ScmaChannel, as_scma_channel
from core.channels.channel import quadrature
from core.channels.noise import at_each_ebn0
from core.model.constellation import Codebook, FloatArray, as_codebook, bits_per_symbol
from core.model.errors import InputError, check_number

MAX_ENTRIES = 2**25
"""The most table entries that a bound may hold, which keeps it near 1 GB."""

_MAX_PRODUCTS = 2**33
_MAX_PAIRS = 2**20
_QUICK_SECONDS = 0.1
_TURNS_SECONDS, _FEWEST_TURNS, _MOST_TURNS = 2.0, 4, 64
_IMAGINARY = 1e-8
_TINY = 1e-250
_COSECANT2, _WEIGHTS = quadrature(48)
SEARCH_DB = (-10.0, 100.0)


class _Bound:
    """A union bound, which keeps the values of F that it has computed.

    Parameters
    ----------
    codebook, channel : the system that it bounds.
    """

    def __init__(self, codebook: Codebook, channel: ScmaChannel) -> None:
        check_separable(channel)
        self.channel, self.bits, self.m = channel, bits_per_symbol(codebook.m), codebook.m
        self.users, self.seconds = users_by_resource(codebook.graph), math.inf
        self._known: dict[tuple[int, bool], FloatArray] = {}
        if codebook.users * codebook.m**2 > _MAX_PAIRS or codebook.users > 64:
            return
        words = codebook.unit.T * codebook.graph.T[:, None]
        found = [Differences.of(w, sign_is_irrelevant(channel, user)) for user, w in enumerate(words)]
        self.gaps = [d.gaps(w) for d, w in zip(found, words, strict=True)]
        self.weights = [d.weights(np.arange(self.m), _IMAGINARY) for d in found]
        self.plan = pattern_contraction(self.users, tuple(map(len, found)))
        if self.plan.entries <= MAX_ENTRIES and self.plan.products <= _MAX_PRODUCTS:
            self.seconds = 25 * (4e-4 + 1.5e-10 * self.plan.products + 1.5e-8 * self.plan.entries)
        affordable = max(_TURNS_SECONDS / self.seconds, _FEWEST_TURNS)
        self.turns = user_turns(channel, codebook.users, min(2 ** int(math.log2(affordable)), _MOST_TURNS))
        self.seconds *= len(self.turns)
        self.step_db = 1.0 if self.seconds < _QUICK_SECONDS else 2.0

    def _table(self, resource: int, s: float, turns: np.ndarray) -> FloatArray:
        users = self.users[resource]
        if not self.channel.own_phases:
            return resource_table(self.channel, [self.gaps[user][:, resource] for user in users], s)[0]
        one = self.channel.with_settings(antennas=1)
        turned = ([self.gaps[user][:, resource] * own[user] for user in users] for own in turns)
        return reduce(np.multiply, (resource_table(one, gaps, s)[0] for gaps in turned))

    def _sums(self, s: float, turns: np.ndarray, each_user: bool) -> list[float]:
        tables = [self._table(resource, s, turns) for resource in range(len(self.users))]
        if each_user:
            rest = self.plan.gradients(tables + [w.real for w in self.weights])[1][len(tables) :]
            return [r @ w.imag for r, w in zip(rest, self.weights, strict=True)]
        return [self.plan.total(tables + self.weights).imag / len(self.weights)]

    def _pattern_sum(self, knot: int, each_user: bool) -> FloatArray:
        """F/log2 M at s = knot · step_db: the mean over the users, or a value for each."""
        if (knot, each_user) not in self._known:
            sums = [self._sums(10 ** (knot * self.step_db / 10), turns, each_user) for turns in self.turns]
            self._known[knot, each_user] = np.mean(sums, axis=0) / (_IMAGINARY * self.bits)
        return self._known[knot, each_user]

    def at(self, ebn0_db: float, each_user: bool = False) -> FloatArray:
        from scipy.interpolate import make_interp_spline  # slow to import, and no first page needs it

        if self.seconds == math.inf:
            raise InputError(
                f"The multi-user union bound of {len(set().union(*self.users))} users with M = {self.m} "
                "on this graph has too many error patterns to sum; simulate the error rate instead."
            )
        place = (ebn0_db + 10 * np.log10(self.bits / 4 * _COSECANT2)) / self.step_db
        knots = np.arange(-2, int(24 / self.step_db)) + math.floor(place.min())
        values = []
        for knot in knots.tolist():  # until F has fallen too far to matter
            values.append(self._pattern_sum(knot, each_user))
            if len(values) >= 7 and (values[-1] <= 1e-7 * values[3]).all():
                break
        # ln(ln(F(0)/F) + 1) is nearly straight in ln s, whether F falls as a power of s or exponentially.
        top = len(self.weights) * math.log(self.m) + 1
        bounds = []
        for column in np.array(values).T:
            if (count := int((column > _TINY).sum())) < 4:
                bounds.append(0.0)
                continue
            degree, end = 5 if count > 5 else 3, knots[count - 1]
            spline = make_interp_spline(knots[:count], np.log(top - np.log(column[:count])), degree)
            inside = np.minimum(place, end)
            falls = np.exp(spline(inside)) * (1 + max(0.0, float(spline(end, 1))) * (place - inside))
            bounds.append(_WEIGHTS @ np.exp(top - falls))
        return np.array(bounds)


@lru_cache(maxsize=16)
def _bound(codebook: Codebook, channel: ScmaChannel) -> _Bound:
    return _Bound(codebook, channel)


def multiuser_bound(
    codebook: Codebook | ArrayLike,
    ebn0_db: ArrayLike,
    channel: AnyChannel,
    *,
    rice_factor: float | None = None,
    antennas: int | None = None,
) -> Any:
    """BER ≤ Σ_x Σ_x′ (bits that differ) · P(x → x′) / (M^J · J · log2 M), over all users' codewords x and x′.

    It bounds joint ML detection, which MPA approaches at high Eb/N0. A sequence of Eb/N0 gives an array.

    >>> bpsk_on_each_axis = [[[1, 1j], [-1, -1j]]]
    >>> f"{multiuser_bound(bpsk_on_each_axis, 9.6, 'awgn'):.1e}"
    '9.7e-06'
    """
    model = as_scma_channel(channel, rice_factor=rice_factor, antennas=antennas)
    bound = _bound(as_codebook(codebook), model)
    return at_each_ebn0(lambda value_db: float(bound.at(value_db)[0]), ebn0_db)


def user_bounds(codebook: Codebook, ebn0_db: ArrayLike, channel: AnyChannel) -> FloatArray:
    """(…, J): the same bound on each user's own bits. Its mean over the users is `multiuser_bound`."""
    bound = _bound(codebook, as_scma_channel(channel))
    return at_each_ebn0(lambda value_db: bound.at(value_db, each_user=True), ebn0_db)


def multiuser_ebn0_needed(codebook: Codebook, ber: float, channel: AnyChannel) -> float:
    """The Eb/N0 in dB at which `multiuser_bound` falls to `ber`; infinite if it does not by 100 dB.

    >>> round(multiuser_ebn0_needed(Codebook(np.array([[[1, 1j], [-1, -1j]]])), 1e-5, "awgn"), 2)
    9.59
    """
    from scipy.optimize import brentq

    check_number("The target BER", ber, 1e-15, 0.1)
    bound = _bound(codebook, as_scma_channel(channel))

    def excess(ebn0_db: float) -> float:
        return math.log(bound.at(ebn0_db)[0] + 1e-300) - math.log(ber)

    # Steps from a likely answer reuse most values of F, where a wide bracket would compute them all.
    here = 24.0 if bound.channel.fading.fades else 12.0
    step = 4.0 if excess(here) > 0 else -4.0
    while (excess(here + step) > 0) == (step > 0):
        here += step
        if not SEARCH_DB[0] < here < SEARCH_DB[1]:
            return math.inf if step > 0 else SEARCH_DB[0]
    return float(brentq(excess, here, here + step, xtol=1e-7))


def bound_seconds(codebook: Codebook, channel: AnyChannel = "awgn") -> float:
    """Roughly how long a curve of the bound takes on one core; infinite where the bound is refused."""
    try:
        return _bound(as_codebook(codebook), as_scma_channel(channel)).seconds
    except InputError:
        return math.inf
