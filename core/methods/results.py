"""What a design run gives back."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from core.methods.settings import DesignSettings
from core.model.constellation import ComplexArray, Constellation, FloatArray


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


EXPLANATIONS = {
    Stop.CONVERGED: "Converged: the points have stopped moving, to within ε.",
    Stop.ITERATION_CAP: "Reached the iteration cap while the points were still moving by more than ε.",
    Stop.UNBOUNDED: (
        "At this λ the paper's problem is unbounded, because growing the constellation gains more than it "
        "costs, so this is the limiting design, in which only the smallest element-wise distance counts."
    ),
    Stop.STALLED: "The solver found no better point within its precision, though its step was larger than ε.",
    Stop.SOLVER_FAILED: "The solver failed on a step, so this is the last good point; try another engine.",
    Stop.SEARCHED: "The search made all its hops; more starts or hops may find a better design.",
    Stop.BELOW_FLOOR: "This design does not meet the MED floor.",
    Stop.CANCELLED: "Stopped early: this is the best so far.",
}


@dataclass(frozen=True, eq=False)
class Trace:
    """One entry per iteration, the starting point first.

    `points` is (iterations, K, M) at unit energy, like `med` and `mpd` (over all K dimensions).
    `energy` (‖c‖²), `eta` and `step` are at the scale of the solver, where the MED is at least D_E.
    `objective` is what the method lowers: t − λη for CCCP, the negative of the MED or of the MPD for
    `med` and `mpd`, and the Rayleigh Eb/N0 in dB for `ber`.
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
class DesignResult:
    """The chosen design with its whole `trace`, and how every start ended."""

    settings: DesignSettings
    design: Constellation
    chosen: Start
    trace: Trace
    starts: tuple[Start, ...]
    stop: Stop
    seconds: float

    @property
    def explanation(self) -> str:
        text = EXPLANATIONS[self.stop]
        if self.stop == Stop.CANCELLED and self.chosen.med < self.settings.floor:
            text += " " + EXPLANATIONS[Stop.BELOW_FLOOR]
        if self.settings.recipe().get("engine", self.settings.engine) != self.settings.engine:
            text += " ECOS is not installed here, so Clarabel solved the same problem."
        return text
