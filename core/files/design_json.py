"""The design file, version 1."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from core.model.constellation import Codebook, Constellation, Design, FloatArray
from core.model.errors import InputError

FORMAT = "constellation-lab/1"


def describe(design: Design) -> dict[str, Any]:
    """Everything in the design file but the points."""
    kind = "codebook" if isinstance(design, Codebook) else "constellation"
    return {"format": FORMAT, "kind": kind, "name": design.name, "recipe": dict(design.recipe)}


def to_document(design: Design) -> dict[str, Any]:
    """The design as values that JSON can hold; `from_document` gives it back bit for bit."""
    return {**describe(design), "re": design.points.real.tolist(), "im": design.points.imag.tolist()}


def from_document(document: Any) -> Design:
    """The design in a parsed design file. Keys that version 1 does not know, such as metrics, are ignored."""
    if not isinstance(document, Mapping):
        raise InputError("A design file must hold one JSON object with format, kind, re and im.")
    _check_format(document.get("format"))
    kind, name, recipe = document.get("kind"), document.get("name"), document.get("recipe")
    kind = kind.strip().lower() if isinstance(kind, str) else kind
    if kind not in ("constellation", "codebook"):
        raise InputError(f'"kind" must be "constellation" or "codebook", not {kind!r:.40}.')
    if not isinstance(name, str | None):
        raise InputError(f'"name" must be text, not {name!r:.40}.')
    if not isinstance(recipe, Mapping | None):
        raise InputError(f'"recipe" must be a JSON object, not {recipe!r:.40}.')
    try:
        json.dumps(dict(recipe or {}), allow_nan=False, default=_plain)
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError('"recipe" must hold only text, finite numbers, lists and objects.') from error
    real, imaginary = _part(document, "re"), _part(document, "im")
    if real.shape != imaginary.shape:
        raise InputError(f'"re" and "im" must have one shape, not {real.shape} and {imaginary.shape}.')
    points = real.astype(complex)
    points.imag = imaginary
    name = "Unnamed" if name is None else name.encode(errors="replace").decode()
    return (Codebook if kind == "codebook" else Constellation)(points, name, dict(recipe or {}))


def to_json(value: Mapping[str, Any]) -> str:
    """A JSON object with one key a line."""
    lines = (
        f" {json.dumps(key)}: {json.dumps(item, allow_nan=False, default=_plain)}"
        for key, item in value.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def write_json(design: Design) -> bytes:
    return to_json(to_document(design)).encode()


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"JSON cannot hold a {type(value).__name__}")


def _check_format(declared: Any) -> None:
    version = re.fullmatch(r"constellation-lab/([0-9]{1,9})", str(declared).strip().lower())
    if version and int(version[1]) > 1:
        raise InputError(
            f"This design file has format version {version[1]} and this release reads version 1, "
            "so update Constellation Lab to open it."
        )
    if not version or int(version[1]) != 1:
        raise InputError(f'"format" must be "{FORMAT}", not {declared!r:.40}.')


def _part(document: Mapping[str, Any], key: str) -> FloatArray:
    if not isinstance(document.get(key), list):
        raise InputError(f'A design file needs "{key}", a list of rows of numbers.')
    level = [document[key]]
    while level and all(isinstance(item, list) for item in level):
        for row, item in enumerate(level, 1):
            if len(item) != len(level[0]):
                raise InputError(
                    f'Row {row} of "{key}" has length {len(item)}, but row 1 has length {len(level[0])}.'
                )
        width, level = len(level[0]), [value for item in level for value in item]
    for place, value in enumerate(level):
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(
                f'Row {place // width + 1} of "{key}" holds {value!r:.40}, which is not a number.'
            )
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(
                f'Row {place // width + 1} of "{key}" holds {json.dumps(value)}, which is not finite.'
            )
    try:
        return np.array(document[key], dtype=float)
    except (OverflowError, ValueError) as error:
        raise InputError(f'"{key}" holds a number too large, or lists nested too deeply.') from error
