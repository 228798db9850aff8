"""What one start of a search records: its iterates, and how it ended."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from core.analysis.metrics import measure
from core.model.constellation import ComplexArray, Constellation, FloatArray
from core.model.shown import Tabled


class Stop(StrEnum):
    """Why a start ended."""

    CONVERGED = "converged"
    ITERATION_CAP = "iteration cap"
    UNBOUNDED = "unbounded"
    STALLED = "stalled"
    SOLVER_FAILED = "solver failed"
    SEARCHED = "search complete"
    BELOW_FLOOR = "below the floor"
    CANCELLED = "cancelled"
    UNCHANGED = "unchanged"


@dataclass(frozen=True, eq=False)
class Trace(Tabled):
    """One entry per iteration, the starting point first.

    Parameters
    ----------
    objective : what the method lowers: t − λη for CCCP, −MED for `med`, −MPD for `mpd`, and otherwise the
        Eb/N0 needed, in dB.
    energy, eta, step : ‖c‖², η and the length of the step, at the solver's scale, where MED ≥ D_E.
    med, mpd : at unit energy. The MPD is over all K dimensions.
    points : complex (iterations, K, M), at unit energy.
    """

    objective: FloatArray
    energy: FloatArray
    eta: FloatArray
    step: FloatArray
    med: FloatArray
    mpd: FloatArray
    points: ComplexArray

    def __len__(self) -> int:
        return len(self.objective)

    def only_first(self, points: ComplexArray) -> "Trace":
        """The trace of a run that never left the (K, M) `points`, which its first iterate has centred."""
        metrics, first = measure(Constellation(points)), {name: a[:1] for name, a in vars(self).items()}
        med, mpd = np.array([[metrics.med], [metrics.mpd if metrics.full_diversity else 0.0]])
        return replace(Trace(**first), points=points[None], med=med, mpd=mpd)


def make_trace(frames: FloatArray, objective: FloatArray, extremes: FloatArray) -> Trace:
    """From real (iterations, M, 2K) frames and, for each, the three values of `pairs.extremes`."""
    energy = (frames**2).sum(axis=(1, 2))
    mean = energy / frames.shape[1]
    steps = np.sqrt((np.diff(frames, axis=0) ** 2).sum(axis=(1, 2)))
    return Trace(
        objective=objective,
        energy=energy,
        eta=extremes[:, 1].copy(),
        step=np.concatenate([[np.nan], steps]),
        med=np.sqrt(extremes[:, 0] / mean),
        mpd=np.sqrt(extremes[:, 2] / mean ** (frames.shape[2] // 2)),
        points=(frames / np.sqrt(mean)[:, None, None]).view(complex).transpose(0, 2, 1),
    )


@dataclass(frozen=True)
class Start:
    """How one start ended.

    Parameters
    ----------
    index : its number, from 0.
    med, mpd : the MPD is over all K dimensions, so it is near zero without full diversity. A codebook's
        search does not measure them, and gives NaN.
    objective : the last value of what the search lowers.
    iterations : the steps after the starting point.
    stop : why it ended.
    """

    index: int
    med: float
    mpd: float
    objective: float
    iterations: int
    stop: Stop

    @classmethod
    def of(cls, index: int, trace: Trace, stop: Stop) -> "Start":
        med, mpd, objective = float(trace.med[-1]), float(trace.mpd[-1]), float(trace.objective[-1])
        return cls(index, med, mpd, objective, len(trace) - 1, stop)
