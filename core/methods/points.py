"""The steps of a search that moves the points of a constellation directly."""

from typing import NamedTuple

import numpy as np

from core.methods.pairs import extremes
from core.methods.trace import Trace, make_trace
from core.model.constellation import FloatArray


class Points(NamedTuple):
    """A constellation during a search.

    Parameters
    ----------
    x : real (M, 2K), at unit energy.
    cost : what the search lowers.
    mirrors : how many of the first bits only mirror the points, as in `gmi.shapes.mirror_signs`.
    """

    x: FloatArray
    cost: float
    mirrors: int = 0


def trace_of(steps: list[Points]) -> Trace:
    frames, objective, _ = map(np.array, zip(*steps, strict=True))
    return make_trace(frames, objective, np.array([extremes(x) for x in frames]))
