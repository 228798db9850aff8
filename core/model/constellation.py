"""The two kinds of design: a constellation, and a codebook for several users."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.errors import InputError, check_whole
from core.model.limits import MAX_K, MAX_M
from core.model.shown import Plotted

ComplexArray = NDArray[np.complex128]
FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]

SILENT = 1e-9
"""A user is silent on a resource where no codeword exceeds this, at unit mean energy."""


def unit_energy(points: ComplexArray) -> ComplexArray:
    """Scale a (K, M) or (N, M, J) array to unit mean codeword energy.

    >>> unit_energy(np.array([[3 + 0j, -3]])).real
    array([[ 1., -1.]])
    """
    parts = np.ascontiguousarray(points, dtype=complex).view(float)
    parts = parts / np.abs(parts).max()  # first, so that squares neither overflow nor vanish
    return (parts / np.sqrt((parts**2).sum() * len(points) / points.size)).view(complex)


def is_power_of_two(m: int) -> bool:
    return m >= 2 and m & (m - 1) == 0


def bits_per_symbol(m: int) -> int:
    """log2 M, for an M that can carry bit labels."""
    if not is_power_of_two(m):
        below = 1 << (int(m).bit_length() - 1)
        raise InputError(f"Bit labels need M to be a power of two, such as {below} or {2 * below}, not {m}.")
    return int(m).bit_length() - 1


def bit_labels(m: int) -> list[str]:
    """The bits each column carries, most significant first; empty where M is not a power of two.

    >>> bit_labels(4)
    ['00', '01', '10', '11']
    """
    return [f"{i:0{int(m).bit_length() - 1}b}" if is_power_of_two(m) else "" for i in range(m)]


def _frozen(points: ArrayLike, axes: int, shape: str) -> ComplexArray:
    try:
        array = np.array(points, dtype=complex, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(
            f"The points must be a {shape} array of numbers, with rows of one length."
        ) from error
    if array.ndim != axes:
        raise InputError(f"The points must be a {shape} array, not one of shape {array.shape}.")
    check_whole("The number of dimensions", array.shape[0], 1, MAX_K)
    check_whole("The number of points M", array.shape[1], 2, MAX_M)
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        raise InputError(
            f"Every coordinate must be finite, but point {place[1]} holds {array[tuple(place)]}."
        )
    array.flags.writeable = False
    return array


def _check_distinct(points: ComplexArray, whose: str = "") -> None:
    seen: dict[bytes, int] = {}
    for index, point in enumerate(points.T + 0.0):  # adding zero turns -0.0 into 0.0
        first = seen.setdefault(point.tobytes(), index)
        if first != index:
            raise InputError(f"All points must differ, but points {first} and {index}{whose} are the same.")


@dataclass(frozen=True, eq=False)
class Constellation(Plotted):
    """M points in K complex dimensions.

    Parameters
    ----------
    points : complex (K, M), at any scale. Column m carries the bits of m, most significant first.
    name : what tables and plots call it.
    recipe : how it was made, in values that JSON can hold.

    Metrics and links use `unit`, the points scaled so that Σ|x|² / M = 1.

    >>> Constellation(np.array([[3, -3]])).unit.real
    array([[ 1., -1.]])
    """

    points: ComplexArray
    name: str = "Unnamed"
    recipe: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", _frozen(self.points, 2, "K×M"))
        _check_distinct(self.points)

    @property
    def k(self) -> int:
        return self.points.shape[0]

    @property
    def m(self) -> int:
        return self.points.shape[1]

    @cached_property
    def unit(self) -> ComplexArray:
        return unit_energy(self.points)


@dataclass(frozen=True, eq=False)
class Codebook(Plotted):
    """M codewords on N resources for each of J users.

    Parameters
    ----------
    points : complex (N, M, J), at any scale, and zero where a user is silent.
    name : what tables and plots call it.
    recipe : how it was made, in values that JSON can hold.

    Metrics and links use `unit`, the points scaled so that Σ|x|² / (M·J) = 1.

    >>> Codebook(np.array([[[1, 0], [-1, 0]], [[1, 1j], [-1, -1j]]])).graph.astype(int)
    array([[1, 0],
           [1, 1]])
    """

    points: ComplexArray
    name: str = "Unnamed"
    recipe: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", _frozen(self.points, 3, "N×M×J"))
        check_whole("The number of users J", self.users, 1, MAX_M)
        for user in range(self.users):
            _check_distinct(self.points[:, :, user], f" of user {user + 1}")

    @property
    def resources(self) -> int:
        return self.points.shape[0]

    @property
    def m(self) -> int:
        return self.points.shape[1]

    @property
    def users(self) -> int:
        return self.points.shape[2]

    @cached_property
    def unit(self) -> ComplexArray:
        return unit_energy(self.points)

    @cached_property
    def graph(self) -> NDArray[np.bool_]:
        """(N, J): true where a user sends on a resource."""
        return np.abs(self.unit).max(axis=1) > SILENT

    def user_points(self, user: int) -> ComplexArray:
        """(K, M): one user's codewords on that user's resources, at the whole codebook's unit energy."""
        return self.unit[self.graph[:, user], :, user]


Design = Constellation | Codebook


def as_design(design: Design | ArrayLike) -> Design:
    """A design as it is, a K×M array as a constellation, and an N×M×J array as a codebook.

    >>> as_design([[1, -1]]).m
    2
    """
    if isinstance(design, Constellation | Codebook):
        return design
    given = np.asarray(design, dtype=object) if isinstance(design, list | tuple) else np.asarray(design)
    if given.ndim == 0:
        hint = "; load_source reads a file or a name" if isinstance(design, str) else ""
        hint = "; pass its .design" if hasattr(design, "design") else hint
        raise InputError(
            "A design must be a Constellation, a Codebook or an array of points, not a value of type "
            f"{type(design).__name__}{hint}."
        )
    return Codebook(given) if given.ndim == 3 else Constellation(given)


def as_constellation(design: Design | ArrayLike, why: str = "") -> Constellation:
    """Like `as_design`, for work that a codebook cannot do. `why` ends the message that says so."""
    design = as_design(design)
    if isinstance(design, Codebook):
        raise InputError(f"This takes a constellation, not a codebook of {design.users} users{why}.")
    return design


def as_codebook(design: Design | ArrayLike) -> Codebook:
    """Like `as_design`, for work that only a codebook can do."""
    design = as_design(design)
    if not isinstance(design, Codebook):
        raise InputError(
            "This takes a codebook; build_codebook maps a constellation onto a factor graph to make one."
        )
    return design
