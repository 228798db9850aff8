"""Known constellations to compare with, built from their formulas."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations

import numpy as np

from core.model.constellation import (
    ComplexArray,
    Constellation,
    IntArray,
    bits_per_symbol,
    is_power_of_two,
    unit_energy,
)
from core.model.errors import InputError, check_choice, check_whole
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M, MAX_K, MAX_M

STAR_ALPHA = 3.0
STAR_BETA = 1 / 0.63


def gray_places(count: int) -> IntArray:
    """The place of each label in the Gray sequence."""
    places = np.arange(count)
    return np.argsort(places ^ (places >> 1))


def gray_qam(m: int) -> ComplexArray:
    """(M,): square or rectangular QAM on the odd integers; neighbours differ in one bit.

    >>> gray_qam(4)
    array([-1.-1.j, -1.+1.j,  1.-1.j,  1.+1.j])
    """
    rows = 1 << (m.bit_length() - 1) // 2
    real, imaginary = (2 * gray_places(count) - count + 1 for count in (m // rows, rows))
    return (real[:, None] + 1j * imaginary).ravel()


def gray_psk(m: int) -> ComplexArray:
    """(M,): points on the unit circle; neighbours differ in one bit.

    >>> np.angle(gray_psk(4), deg=True).round()
    array([  0.,  90., -90., 180.])
    """
    return np.exp(2j * np.pi * gray_places(m) / m)


def _star_qam(k: int, m: int) -> ComplexArray:
    """Yu, Fan, Cai and Ma (2018): rings of radius 1, α, 2α − 1, …, reordered in the second dimension."""
    inner, outer = np.split(1 + np.arange(m // 2) * (STAR_ALPHA - 1), 2)
    first = np.concatenate([outer[::-1], inner[::-1], -inner, -outer])
    second = np.concatenate([-inner, outer, -outer[::-1], inner[::-1]])
    return np.array([first, STAR_BETA * second], dtype=complex)


def _chen(k: int, m: int) -> ComplexArray:
    """Chen and Chen (2020): one alphabet twice, paired and labelled for the least Σ Hamming / d_P²."""
    height = 1j / np.sqrt(3)
    half = np.array([1, 1j] if m == 4 else [1 / 3, height, 2 / 3 + height, 2 / 3 - height])
    alphabet = np.concatenate([half, -half])
    i, j = np.triu_indices(m, 1)
    orders = np.array(list(permutations(range(m))))
    inverse = 1 / (np.abs(alphabet[:, None] - alphabet) ** 2 + np.eye(m))
    weights = inverse[i, j] * inverse[orders[:, i], orders[:, j]]
    labels = orders[orders[:, 0] == 0]  # flipping a bit in every label changes no Hamming distance
    flips = np.bitwise_count(labels[:, i] ^ labels[:, j]).astype(float)
    # No labelling beats the one that would give the fewest flips to the heaviest pairs.
    floors = np.sort(weights) @ np.sort(flips[0])[::-1]
    hopeful = np.flatnonzero(floors <= (flips @ weights[floors.argmin()]).min() + 1e-9)
    costs = weights[hopeful] @ flips.T
    # Among equals, the one whose cost is spread most evenly over the pairs.
    peaks = np.where(costs <= costs.min() + 1e-9, weights[hopeful] ** 2 @ flips.T, np.inf)
    pairing, labelling = np.argwhere(peaks <= peaks.min() + 1e-9)[0]
    return np.array([alphabet, alphabet[orders[hopeful[pairing]]]])[:, np.argsort(labels[labelling])]


def all_combinations(alphabets: list[ComplexArray]) -> ComplexArray:
    """(alphabets, combinations), the first alphabet changing slowest."""
    return np.array([grid.ravel() for grid in np.meshgrid(*alphabets, indexing="ij")])


def _plain_qam(k: int, m: int) -> ComplexArray:
    """An independent Gray QAM symbol of log2 M / K bits in each dimension."""
    return all_combinations([gray_qam(1 << bits_per_symbol(m) // k)] * k)


def _rotated_qam(k: int, m: int) -> ComplexArray:
    """The bits shared among K Gray QAM symbols, rotated by DFT · diag(1, e^jφ, e^2jφ, …) for the best MPD."""
    bits = m.bit_length() - 1
    alphabets = [gray_qam(1 << len(range(symbol, bits, k))) for symbol in range(min(k, bits))]
    differences = all_combinations([np.unique(alphabet[:, None] - alphabet) for alphabet in alphabets])
    differences = differences[:, : differences.shape[1] // 2]  # the rest are zero and the negatives of these

    def rotation(angle: float) -> ComplexArray:
        return np.exp(1j * np.outer(angle + 2 * np.pi * np.arange(k) / k, np.arange(len(alphabets))))

    angles = np.linspace(0, np.pi / k, 121)
    products = np.array([np.abs(rotation(angle) @ differences).prod(axis=0).min() for angle in angles])
    return rotation(angles[np.argmax(products >= products.max() * (1 - 1e-9))]) @ all_combinations(alphabets)


@dataclass(frozen=True)
class _Family:
    """A baseline at every size that it has.

    Parameters
    ----------
    title, build : its name for users, and the function that gives its (K, M) points.
    k, m : the least and the greatest K and M.
    whole_bits : whether each dimension must carry a whole number of bits.
    """

    title: str
    build: Callable[[int, int], ComplexArray]
    k: tuple[int, int]
    m: tuple[int, int]
    whole_bits: bool = False

    def fits(self, k: int, m: int) -> bool:
        in_range = self.k[0] <= k <= self.k[1] and self.m[0] <= m <= self.m[1] and is_power_of_two(m)
        return in_range and not (self.whole_bits and bits_per_symbol(int(m)) % k)


PLAIN_QAM = "qam"
"""The baseline that an engineer would use without any design."""

_FAMILIES = {
    PLAIN_QAM: _Family("Gray QAM", _plain_qam, (1, MAX_K), (2, MAX_M), whole_bits=True),
    "star-qam": _Family("Star-QAM", _star_qam, (2, 2), (4, 16)),
    "chen": _Family("Chen", _chen, (2, 2), (4, 8)),
    "repeated-qam": _Family(
        "Repeated QAM", lambda k, m: np.tile(gray_qam(m), (k, 1)), (1, MAX_K), (2, MAX_M)
    ),
    "repeated-psk": _Family(
        "Repeated PSK", lambda k, m: np.tile(gray_psk(m), (k, 1)), (1, MAX_K), (2, MAX_M)
    ),
    "rotated-qam": _Family("Rotated QAM", _rotated_qam, (2, MAX_DESIGN_K), (4, MAX_DESIGN_M)),
}
TITLES = {name: family.title for name, family in _FAMILIES.items()}


def baseline_names(k: int, m: int) -> list[str]:
    """The baselines that exist at this size.

    >>> baseline_names(3, 8)
    ['qam', 'repeated-qam', 'repeated-psk', 'rotated-qam']
    """
    return [name for name, family in _FAMILIES.items() if family.fits(k, m)]


@lru_cache(maxsize=64)
def _points(name: str, k: int, m: int) -> ComplexArray:
    return unit_energy(_FAMILIES[name].build(k, m))


def baseline(name: str, k: int, m: int) -> Constellation:
    """A baseline at unit mean energy.

    >>> baseline("star-qam", 2, 16).name
    'Star-QAM (2,16)'
    """
    check_choice("The baseline", name, _FAMILIES)
    check_whole("The number of dimensions K", k, 1, MAX_K)
    check_whole("The number of points M", m, 2, MAX_M)
    family = _FAMILIES[name]
    if not family.fits(k, m):
        low, high = family.k
        dimensions = f"= {low}" if low == high else f"from {low} to {high}"
        raise InputError(
            f"{family.title} needs K {'to divide log2 M' if family.whole_bits else dimensions} and M a power "
            f"of two from {family.m[0]} to {family.m[1]}, not K = {k} and M = {m}."
        )
    recipe = {"method": "baseline", "baseline": name}
    return Constellation(_points(name, int(k), int(m)), f"{family.title} ({k},{m})", recipe)
