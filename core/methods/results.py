"""What a design run gives back."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.metrics import measure
from core.model.constellation import ComplexArray, Constellation, FloatArray
from core.model.shown import Plotted, Tabled

if TYPE_CHECKING:
    from core.methods.settings import DesignSettings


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


EXPLANATIONS = {
    Stop.CONVERGED: "Converged.",
    Stop.ITERATION_CAP: "The run reached its iteration limit while the points were still moving.",
    Stop.UNBOUNDED: (
        "CCCP ran away. The paper's problem is unbounded for every λ > 0, and at this λ CCCP left its local "
        "minimum, because 2λη exceeded t. Only the least distance within each dimension then counts, and of "
        "the designs that tie on it this one has the largest MPD that we found."
    ),
    Stop.STALLED: "The solver could find no better point, although its last step was larger than ε.",
    Stop.SOLVER_FAILED: "The solver failed on a step, so this is the last good point. Try another engine.",
    Stop.SEARCHED: "The search is complete. More starts or more hops may find a better design.",
    Stop.BELOW_FLOOR: "This design does not reach the minimum MED.",
    Stop.CANCELLED: "The run was stopped early, so this is the best design so far.",
    Stop.UNCHANGED: "The search found nothing better than the design that it started from, so that is kept.",
}


@dataclass(frozen=True, eq=False)
class Trace(Tabled):
    """One entry per iteration, the starting point first.

    `points` is (iterations, K, M) at unit energy, like `med` and `mpd` (over all K dimensions).
    `energy` (‖c‖²), `eta` and `step` are at the scale of the solver, where the MED is at least D_E.
    `objective` is what the method lowers: t − λη for CCCP, the negative of the MED or of the MPD for
    `med` and `mpd`, and the Eb/N0 needed, in dB, for `ber`.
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
        med, mpd = np.array([[metrics.med], [metrics.mpd * metrics.full_diversity]])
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
    """How one start ended; `mpd` is over all K dimensions, so it is near zero without full diversity."""

    index: int
    med: float
    mpd: float
    objective: float
    iterations: int
    stop: Stop


@dataclass(frozen=True, eq=False)
class DesignProgress:
    """A run so far: the starts that have ended, and the one to watch."""

    fraction: float
    starts: tuple[Start, ...]
    watched: int
    trace: Trace


@dataclass(frozen=True, eq=False)
class DesignResult(Plotted):
    """The chosen design with its whole `trace`, and how every start ended."""

    settings: "DesignSettings"
    design: Constellation
    chosen: Start
    trace: Trace
    starts: tuple[Start, ...]
    stop: Stop
    seconds: float

    @property
    def explanation(self) -> str:
        """Why the run ended, in a sentence or two."""
        text, count = EXPLANATIONS[self.stop], self.chosen.iterations
        if self.stop == Stop.CONVERGED:
            text = f"Converged after {count:,} iteration{'s' * (count != 1)}."
        if self.stop == Stop.CANCELLED and self.chosen.med < self.settings.floor:
            text += " " + EXPLANATIONS[Stop.BELOW_FLOOR]
        if self.settings.recipe().get("engine", self.settings.engine) != self.settings.engine:
            text += " ECOS is not installed here, so Clarabel solved the same problem."
        return text
