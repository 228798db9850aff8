"""Parsing JSON, with a message that names the place of a fault."""

import json
from typing import Any

from core.files.guards import check_cells
from core.model.errors import InputError


def parse_json(text: str) -> Any:
    check_cells(text.count("[") + text.count("{"))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        fault = "is cut off" if cut else "is not valid"
        raise InputError(f"The JSON {fault} in row {error.lineno}, column {error.colno}.") from error
    except InputError:
        raise
    except (RecursionError, ValueError) as error:
        raise InputError("The JSON is nested too deeply, or holds a number with too many digits.") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise InputError(f"The JSON gives {key!r:.40} twice, with different values.")
        found[key] = value
    return found
