"""Design runs as bytes, for the cache and for the λ curves that come with the program.

The recipe, the final points and every figure are kept exactly. The points of earlier iterations serve
only to replay the run, so they are rounded to a multiple of `REPLAY_STEP`.
"""

import io
import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from core.methods.results import DesignResult, Start, Stop, Trace
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation

REPLAY_STEP = 2.0**-11


def _arrays(result: DesignResult) -> dict[str, Any]:
    curves = {name: values for name, values in vars(result.trace).items() if name != "points"}
    header = {
        "recipe": dict(result.design.recipe),
        "chosen": asdict(result.chosen),
        "starts": [asdict(start) for start in result.starts],
        "stop": result.stop,
        "curves": list(curves),
    }
    path = np.rint(np.ascontiguousarray(result.trace.points).view(float) / REPLAY_STEP).astype(np.int32)
    return {
        "header": np.frombuffer(json.dumps(header).encode(), np.uint8),
        "points": result.design.points,
        "curves": np.array(list(curves.values())),
        "moves": np.diff(path, axis=0, prepend=0).astype(np.int32),  # small numbers compress well
    }


def _result(arrays: Any, number: int) -> DesignResult:
    header, points = json.loads(arrays[f"{number}/header"].tobytes()), arrays[f"{number}/points"]
    path = (np.cumsum(arrays[f"{number}/moves"], axis=0) * REPLAY_STEP).view(complex)
    path[-1] = points
    trace = Trace(points=path, **dict(zip(header["curves"], arrays[f"{number}/curves"], strict=True)))
    chosen, *starts = (
        replace(Start(**start), stop=Stop(start["stop"])) for start in (header["chosen"], *header["starts"])
    )
    settings = DesignSettings.from_recipe(header["recipe"])
    design = Constellation(points, settings.title, header["recipe"])
    return DesignResult(settings, design, chosen, trace, tuple(starts), Stop(header["stop"]), seconds=0.0)


def pack(results: Sequence[DesignResult]) -> bytes:
    """A NumPy archive with four arrays for each run; `N/header` is JSON, and holds the recipe of run N."""
    file = io.BytesIO()
    named = {f"{n}/{name}": array for n, run in enumerate(results) for name, array in _arrays(run).items()}
    np.savez_compressed(file, **named)
    return file.getvalue()


def unpack(data: bytes) -> list[DesignResult]:
    """The runs that `pack` was given.

    >>> from core.methods.multistart import optimise
    >>> run = optimise(DesignSettings(k=1, m=4, starts=1))
    >>> unpack(pack([run]))[0].chosen == run.chosen
    True
    """
    with np.load(io.BytesIO(data)) as arrays:
        return [_result(arrays, number) for number in range(len(arrays.files) // 4)]
