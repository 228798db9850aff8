"""The constellation objects that GNU Radio Companion writes into a flow graph."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable
from core.files.formats.scripts.values import Values
from core.files.matrix import Array

LEAVE_THE_POINTS = ("base", "gen_soft_dec_lut", "set_soft_dec_lut", "set_npwr")
"""The methods that Companion calls on such an object."""
_MAKERS = {f"digital.constellation_{kind}" for kind in ("calcdist", "rect", "expl_rect", "psk")}


@dataclass(frozen=True, eq=False)
class Mapped:
    """A constellation object.

    Parameters
    ----------
    points : complex (K, M), in the order of its list.
    symbol_map : a permutation of 0 to M − 1, which GNU Radio's source calls `pre_diff_code`.
    """

    points: Array
    symbol_map: Array


def constellation_object(values: Values, name: str, arguments: list[Any]) -> Mapped:
    """Each maker takes the points and the symbol map first. The fourth argument of `calcdist` is K."""
    if name not in _MAKERS:
        raise Unevaluable
    flat, symbol_map = values.table(arguments[0]), values.array(arguments[1])
    k = arguments[3] if name.endswith("calcdist") else 1
    points = flat.astype(complex).reshape(-1, k).T
    counting = np.arange(points.shape[1])
    if symbol_map.tolist() in ([], list(range(flat.size))):
        symbol_map = counting
    if flat.ndim != 1 or sorted(symbol_map.tolist()) != counting.tolist():
        raise Unevaluable
    return Mapped(points, symbol_map.astype(int))
