"""Distances of a design, all at unit mean codeword energy."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.distance import pdist

from core.analysis.bounds import med_bound, mpd_bound
from core.model.constellation import Codebook, ComplexArray, Design, FloatArray, IntArray, as_design
from core.model.shown import Tabled

COINCIDE = 1e-6
"""Two coordinates this close count as the same: the product distance skips them."""

TIE = 1e-3
"""Distances within this fraction of each other count as equal, in kissing numbers and spectra."""


@dataclass(frozen=True)
class PairDistances:
    """The distances of each pair i < j, in the order of `numpy.triu_indices`.

    Parameters
    ----------
    euclidean, product, diversity : (pairs,), the two distances, and the dimensions in which a pair differs.
    min_element : the least distance within one dimension.
    """

    euclidean: FloatArray
    product: FloatArray
    diversity: NDArray[np.uint8]
    min_element: float


@dataclass(frozen=True)
class Metrics(Tabled):
    """A design's figures at unit mean energy. For a codebook each is that of the worst user.

    Parameters
    ----------
    k, m : the dimensions, or the most resources that any user has; and the points.
    med, mpd, min_element_distance : the least Euclidean, product and element-wise distances.
    diversity : the fewest dimensions in which two points differ.
    med_kissing, mpd_kissing : the pairs that lie at the MED and at the MPD.
    papr_db : the peak-to-average power ratio, in dB.
    med_bound, mpd_bound : the upper bounds for this size.
    med_gap_db, mpd_gap_db : how far it lies below them, in dB. The MPD's is None without full diversity.
    """

    k: int
    m: int
    med: float
    mpd: float
    diversity: int
    min_element_distance: float
    med_kissing: int
    mpd_kissing: int
    papr_db: float
    med_bound: float
    mpd_bound: float
    med_gap_db: float
    mpd_gap_db: float | None

    @property
    def full_diversity(self) -> bool:
        return self.diversity == self.k


def pair_distances(points: ComplexArray) -> PairDistances:
    """Distances between the columns of a (K, M) array, at the scale given."""
    pairs = points.shape[1] * (points.shape[1] - 1) // 2
    squares, product, diversity = np.zeros(pairs), np.ones(pairs), np.zeros(pairs, np.uint8)
    smallest = math.inf if len(points) else 0.0
    for row in points:
        gaps = pdist(np.column_stack([row.real, row.imag]))
        apart = gaps > COINCIDE
        squares += gaps**2
        np.multiply(product, gaps, out=product, where=apart)
        diversity += apart
        smallest = min(smallest, float(gaps.min()))
    product[diversity == 0] = 0.0
    return PairDistances(np.sqrt(squares), product, diversity, smallest)


def user_views(design: Design) -> list[ComplexArray]:
    """The (K, M) points of each user; a constellation has one."""
    if isinstance(design, Codebook):
        return [design.user_points(user) for user in range(design.users)]
    return [design.unit]


def gain_db(value: float, reference: float) -> float:
    """How much larger one distance is than another: 20 log10 of their ratio."""
    tiny = float(np.finfo(float).tiny)
    return 20 * (math.log10(max(value, tiny)) - math.log10(max(reference, tiny)))


def papr_db(design: Design) -> float:
    """The largest energy of any point in one dimension, over the mean energy of a dimension.

    It is the PAPR of the points, not that of an OFDM waveform. For a codebook it is the worst user's.

    >>> round(papr_db(as_design([[1, -1, 3, -3]])), 2)
    2.55
    """
    powers = [np.abs(points) ** 2 for points in user_views(design) if points.size]
    return max(0.0, 10 * math.log10(max(float(power.max() / power.mean()) for power in powers)))


def _ties(distances: FloatArray) -> NDArray[np.bool_]:
    return distances <= distances.min() * (1 + TIE)


def measure(design: Design | ArrayLike) -> Metrics:
    """MED, MPD and the rest. MPD is the paper's: it skips coordinates in which a pair coincides.

    >>> qpsk = measure([[1, 1j, -1, -1j]])
    >>> round(qpsk.med, 4), qpsk.med_kissing, qpsk.diversity
    (1.4142, 4, 1)
    """
    design = as_design(design)
    views = user_views(design)
    meds, mpds, diversities, elements = [], [], [], []
    for points in views:
        pairs = pair_distances(points)
        meds.append((float(pairs.euclidean.min()), -int(_ties(pairs.euclidean).sum())))
        mpds.append((float(pairs.product.min()), -int(_ties(pairs.product).sum())))
        diversities.append(int(pairs.diversity.min()))
        elements.append(pairs.min_element)
    k, m = max(map(len, views)), design.m
    (med, med_ties), (mpd, mpd_ties) = min(meds), min(mpds)
    return Metrics(
        k=k,
        m=m,
        med=med,
        mpd=mpd,
        diversity=min(diversities),
        min_element_distance=min(elements),
        med_kissing=-med_ties,
        mpd_kissing=-mpd_ties,
        papr_db=papr_db(design),
        med_bound=med_bound(m),
        mpd_bound=mpd_bound(k, m),
        med_gap_db=max(0.0, gain_db(med_bound(m), med)),
        mpd_gap_db=max(0.0, gain_db(mpd_bound(k, m), mpd)) if min(diversities) == k else None,
    )


def closest_pairs(points: ComplexArray) -> tuple[tuple[int, int], tuple[int, int]]:
    """A pair of columns that sets the MED, and one that sets the MPD."""
    pairs = pair_distances(points)
    first, second = np.triu_indices(points.shape[1], 1)
    a, b = pairs.euclidean.argmin(), pairs.product.argmin()
    return (int(first[a]), int(second[a])), (int(first[b]), int(second[b]))


def spectrum(distances: FloatArray) -> tuple[FloatArray, IntArray]:
    """The distinct distances, ascending, and how many pairs lie at each.

    >>> spectrum(np.array([2.0, 1.0, 1.0000001]))
    (array([1., 2.]), array([2, 1]))
    """
    ordered = np.sort(distances)
    starts = [0]
    while (end := int(np.searchsorted(ordered, ordered[starts[-1]] * (1 + TIE), "right"))) < len(ordered):
        starts.append(end)
    return ordered[starts], np.diff([*starts, len(ordered)])


def user_powers(codebook: Codebook) -> FloatArray:
    """(J,): each user's mean codeword energy (1/M) Σ_m ‖x_m‖², scaled so that the mean over the users is 1.

    >>> user_powers(Codebook(np.array([[[1, 3j], [-1, -3j]]]))).round(6)
    array([0.2, 1.8])
    """
    return (np.abs(codebook.unit) ** 2).sum(axis=0).mean(axis=0)
