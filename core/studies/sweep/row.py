"""The result of one run, and its line in a sweep's file."""

import json
import math
from dataclasses import dataclass, field
from typing import Any

from core.files.design_json import from_document
from core.model.constellation import Design
from core.model.errors import InputError
from core.studies.sweep.case import Case
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.run import Run

_RELEASED = ("rice_factor", "antennas", "code_rate")  # programs may read these beside "link"


def _place(case: Case, seed: int) -> dict[str, Any]:
    more = {"goal": case.goal, "graph": case.graph} | {
        own.name: v for own, v in case.given if own.name in _RELEASED
    }
    given = {name: value for name, value in more.items() if value is not None}
    return {"method": case.method, "k": case.k, "m": case.m, "lambda": case.lam, "seed": seed} | given


@dataclass(frozen=True, kw_only=True)
class Row:
    """A run's result. Rows are equal whatever time they took.

    Parameters
    ----------
    number, case, seed : the run.
    error : why it failed, in which case it has no design.
    stop, note : how the chosen start ended, and any remark.
    metrics : its figures, by their keys.
    ber : one `BerPoint.as_dict` for each Eb/N0.
    document : its design, as a design file holds it.
    seconds : the time that it took on one core.
    """

    number: int
    case: Case
    seed: int
    error: str = ""
    stop: str = ""
    note: str = ""
    metrics: dict[str, float | None] = field(default_factory=dict)
    ber: list[dict[str, Any]] = field(default_factory=list)
    document: dict[str, Any] | None = None
    seconds: float = field(default=0.0, compare=False)

    @classmethod
    def failure(cls, run: Run, error: str, seconds: float = 0.0) -> "Row":
        return cls(number=run.number, case=run.case, seed=run.seed, error=error, seconds=seconds)

    @property
    def title(self) -> str:
        return f"Run {self.number}, {self.case} seed {self.seed}"

    def design(self) -> Design:
        if self.error:
            raise InputError(f"Run {self.number} failed, so it has no design: {self.error}")
        return from_document(self.document)

    def to_line(self) -> bytes:
        place = {"run": self.number, **_place(self.case, self.seed), "link": self.case.link.as_dict()}
        outcome = {"error": self.error, "stop": self.stop, "note": self.note, "seconds": self.seconds}
        values = place | outcome | {"metrics": self.metrics, "ber": self.ber, "design": self.document}
        return json.dumps(values, allow_nan=False, separators=(",", ":")).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes, plan: SweepPlan) -> "Row | None":
        """None for a line that is cut off, damaged or at odds with the plan."""
        try:
            values = json.loads(line)
            case, seed = plan.place(values["run"])
            outcome = {name: values[name] for name in ("error", "stop", "note", "metrics", "ber", "seconds")}
            row = cls(number=values["run"], case=case, seed=seed, document=values["design"], **outcome)
            return row if _place(case, seed).items() <= values.items() and row._is_sound() else None
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            return None

    def _is_sound(self) -> bool:
        numbers = [self.seconds, *(value for value in self.metrics.values() if value is not None)]
        numbers += [point[name] for point in self.ber for name in ("ebn0_db", "ber", "ci_low", "ci_high")]
        numbers += [point.get(name, 0) for point in self.ber for name in ("bler", "bler_low", "bler_high")]
        return (
            all(map(math.isfinite, numbers))
            and all(isinstance(text, str) for text in (self.error, self.stop, self.note))
            and (bool(self.error) or (isinstance(self.document, dict) and "med" in self.metrics))
        )
