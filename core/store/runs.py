"""The results of searches as bytes, for the cache and for the λ curves that come with the program.

The recipe, the final points and every figure are kept exactly. The points of earlier iterations serve
only to replay the run, so they are rounded to a multiple of `REPLAY_STEP`.
"""

import io
import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from core.methods.driver import result_type
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import DesignSettings
from core.methods.trace import Start, Stop
from core.model.constellation import as_design

REPLAY_STEP = 2.0**-11


def _arrays(result: Any) -> dict[str, Any]:
    curves = {name: values for name, values in vars(result.trace).items() if name != "points"}
    header = {
        "settings": result.settings.recipe(),
        "name": result.design.name,
        "recipe": dict(result.design.recipe),
        "start_score": result.start_score,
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


def _result(arrays: Any, number: int) -> Any:
    header, points = json.loads(arrays[f"{number}/header"].tobytes()), arrays[f"{number}/points"]
    path = (np.cumsum(arrays[f"{number}/moves"], axis=0) * REPLAY_STEP).view(complex)
    recipe = header.get("settings", header["recipe"])
    settings = (CodebookSettings if "goal" in recipe else DesignSettings).from_recipe(recipe)
    design = replace(as_design(points), name=header.get("name", settings.title), recipe=header["recipe"])
    stop, kind = Stop(header["stop"]), result_type(settings)
    path[-1] = design.unit if stop == Stop.UNCHANGED else points  # a given codebook keeps its own scale
    curves = dict(zip(header["curves"], arrays[f"{number}/curves"], strict=True))
    trace = kind.trace_type(points=path, **curves)
    chosen, *starts = (
        Start(**start | {"stop": Stop(start["stop"])}) for start in (header["chosen"], *header["starts"])
    )
    return kind(
        settings,
        design,
        chosen,
        trace,
        tuple(starts),
        stop,
        seconds=0.0,
        start_score=header.get("start_score"),
    )


def pack(results: Sequence[Any]) -> bytes:
    """A NumPy archive with four arrays for each run; `N/header` is JSON, and holds the recipe of run N."""
    file = io.BytesIO()
    named = {f"{n}/{name}": array for n, run in enumerate(results) for name, array in _arrays(run).items()}
    np.savez_compressed(file, **named)
    return file.getvalue()


def unpack(data: bytes) -> list[Any]:
    """The runs that `pack` was given.

    >>> from core.methods.driver import search
    >>> run = search(DesignSettings(k=1, m=4, starts=1))
    >>> unpack(pack([run]))[0].chosen == run.chosen
    True
    """
    with np.load(io.BytesIO(data)) as arrays:
        return [_result(arrays, number) for number in range(len(arrays.files) // 4)]
