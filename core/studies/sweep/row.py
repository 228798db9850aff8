"""The result of one run, and its line in a sweep's file."""

import json
import math
from dataclasses import dataclass, field
from typing import Any

from core.files.design_json import from_document
from core.model.constellation import Design
from core.model.errors import InputError
from core.studies.sweep.case import Case
from core.studies.sweep.run import Run

_OPTIONAL = Case._fields[4:]


@dataclass(frozen=True, kw_only=True)
class Row:
    """A run that failed has an `error` and no design. Rows are equal whatever time they took.

    `document` is a design file, `ber` holds one `BerPoint.as_dict` for each Eb/N0, and `stop` says how
    the chosen start ended.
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
        method, k, m, lam = self.case[:4]
        place = {"run": self.number, "method": method, "k": k, "m": m, "lambda": lam, "seed": self.seed}
        place |= {name: value for name in _OPTIONAL if (value := getattr(self.case, name)) is not None}
        outcome = {"error": self.error, "stop": self.stop, "note": self.note, "seconds": self.seconds}
        values = place | outcome | {"metrics": self.metrics, "ber": self.ber, "design": self.document}
        return json.dumps(values, allow_nan=False, separators=(",", ":")).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> "Row | None":
        """None for a line that is cut off or damaged."""
        try:
            values = json.loads(line)
            row = cls(
                number=values["run"],
                case=Case(
                    values["method"], values["k"], values["m"], values["lambda"], *map(values.get, _OPTIONAL)
                ),
                document=values["design"],
                **{
                    name: values[name]
                    for name in ("seed", "error", "stop", "note", "metrics", "ber", "seconds")
                },
            )
            return row if row._is_sound() else None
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
