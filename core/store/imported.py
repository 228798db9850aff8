"""Curves that the user imported, kept so that an address or a command can name them."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import astuple

from core.files.curves import ImportedCurve
from core.model.errors import InputError
from core.store.records import Records

PREFIX = "imported:"
_CURVES = Records("imported curve", most=500)


def keep_curves(curves: Sequence[ImportedCurve]) -> str:
    """The name by which `kept_curves` gives them again."""
    data = json.dumps([astuple(curve) for curve in curves]).encode()
    name = PREFIX + hashlib.sha256(data).hexdigest()[:12]
    _CURVES.put(name, data, "")
    return name


def kept_curves(name: str) -> list[ImportedCurve]:
    if (data := _CURVES.get(name)) is None:
        raise InputError(f"The curve {name!r:.40} is not on this computer; import its file again.")
    return [
        ImportedCurve(title, tuple(db), tuple(rates), *rest) for title, db, rates, *rest in json.loads(data)
    ]
