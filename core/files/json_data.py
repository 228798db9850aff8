"""Parsing JSON, with a message that names the place of a fault."""

import json
import re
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
        place = f"row {error.lineno}, column {error.colno}"
        before, after = text[: error.pos], text[error.pos :]
        if not cut and after.startswith(("/", "#")):
            place += ", because JSON allows no comments"
        elif not cut and re.match(r",\s*[\]}]", before.rstrip()[-1:].strip(']}0123456789"') + after):
            place += ", because JSON allows no comma before a closing bracket"
        elif not cut and after.startswith(("'", "“", "”")):
            place += ", because JSON needs straight double quotes"
        raise InputError(f"The JSON {fault} in {place}.") from error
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
