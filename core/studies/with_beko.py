"""A design run together with its Beko baseline, and the stored example of one.

`python -m core.studies.with_beko` computes the example again.
"""

import json
import threading
from collections.abc import Callable
from dataclasses import asdict, astuple, dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from core.methods.results import DesignProgress, DesignResult, Start, Stop, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.model.paths import DATA

EXAMPLE = DesignSettings(k=2, m=16)
_EXAMPLE_FILE = DATA / "example.json"


@dataclass(frozen=True)
class WithBeko:
    """`beko` is None when the run is itself Beko's, or was stopped first."""

    result: DesignResult
    beko: DesignResult | None


def beko_settings(settings: DesignSettings) -> DesignSettings:
    """Enough starts to show the spread of Beko's MPD, without doubling the wait."""
    beko = DesignSettings(k=settings.k, m=settings.m, method="beko", seed=settings.seed)
    return replace(beko, starts=min(beko.start_count, 32 if settings.m <= 32 else 16))


def design_with_beko(
    settings: DesignSettings,
    *,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> WithBeko:
    from core.methods.multistart import optimise  # the example opens without the compiler

    result = optimise(settings, progress=progress, cancel=cancel)
    if settings.method == "beko" or result.stop == Stop.CANCELLED:
        return WithBeko(result, None)
    beko = optimise(beko_settings(settings), cancel=cancel)
    return WithBeko(result, None if beko.stop == Stop.CANCELLED else beko)


def _stored(result: DesignResult) -> dict[str, Any]:
    trace = asdict(result.trace) | {"points": np.ascontiguousarray(result.trace.points).view(float)}
    trace["step"] = result.trace.step[1:]
    return {
        "recipe": dict(result.design.recipe),
        "starts": [astuple(start) for start in result.starts],
        "trace": {name: values.tolist() for name, values in trace.items()},
    }


def _restored(stored: dict[str, Any]) -> DesignResult:
    recipe, arrays = stored["recipe"], {name: np.array(values) for name, values in stored["trace"].items()}
    trace = Trace(
        **arrays | {"points": arrays["points"].view(complex), "step": np.append(np.nan, arrays["step"])}
    )
    starts = tuple(replace(Start(*row), stop=Stop(row[-1])) for row in stored["starts"])
    settings, chosen = DesignSettings.from_recipe(recipe), starts[recipe["start"]]
    design = Constellation(trace.points[-1], settings.title, recipe)
    return DesignResult(settings, design, chosen, trace, starts, chosen.stop, seconds=0.0)


@cache
def example() -> WithBeko:
    """What `design_with_beko(EXAMPLE)` gives, read from disk."""
    return WithBeko(*map(_restored, json.loads(_EXAMPLE_FILE.read_text(encoding="utf-8"))))


if __name__ == "__main__":
    fresh = design_with_beko(EXAMPLE)
    _EXAMPLE_FILE.write_text(json.dumps([_stored(run) for run in (fresh.result, fresh.beko) if run]) + "\n")
