"""The design file, version 1."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from core.files.matrix import join_parts
from core.files.nested import nested_array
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
        _dumps(dict(recipe or {}))
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError('"recipe" must hold only text, finite numbers, lists and objects.') from error
    real, imaginary = _part(document, "re"), _part(document, "im")
    if real.shape != imaginary.shape:
        raise InputError(f'"re" and "im" must have one shape, not {real.shape} and {imaginary.shape}.')
    name = "Unnamed" if name is None else name.encode(errors="replace").decode()
    points = join_parts(real, imaginary)
    return (Codebook if kind == "codebook" else Constellation)(points, name, dict(recipe or {}))


def to_json(value: Mapping[str, Any]) -> str:
    """A JSON object with one key a line."""
    lines = (f" {_dumps(key)}: {_dumps(item)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def write_json(design: Design) -> bytes:
    return to_json(to_document(design)).encode()


def _dumps(value: Any) -> str:
    return json.dumps(value, allow_nan=False, default=_plain)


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
    rows = document.get(key)
    try:
        part = nested_array(rows, key, _finite) if isinstance(rows, list) else None
    except OverflowError as error:
        raise InputError(f'"{key}" holds a number too large.') from error
    if part is None:
        raise InputError(f'A design file needs "{key}", a list of rows of numbers.')
    return part


def _finite(value: Any) -> float | None:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number and math.isfinite(value) else None
