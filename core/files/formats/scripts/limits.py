"""The limits of size, depth and work within which a script is evaluated."""

import math
import re
from collections.abc import Iterable
from itertools import islice

from core.files.guards import MAX_DEPTH
from core.model.errors import InputError

MAX_CHARACTERS = 2_000_000
MAX_TOKENS = 300_000
MAX_STEPS = 600_000
"""A step is one number, name or operation, or 25 entries of an array."""
MAX_LOOP_STEPS = 100_000
MAX_ENTRIES = 65_536
MAX_WRITTEN = 30_000
"""The most coordinates that a written script can hold and still be read within these limits."""


class Unevaluable(Exception):
    """A statement needs more than constants and the listed operations."""


class OutOfSteps(Exception):
    """The script takes more than `MAX_STEPS`, so none of it is read."""


FAILURES = (Unevaluable, ArithmeticError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)
"""Whatever a wrong operand raises means the same: the statement is not evaluated."""


def check_text(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"A script can have at most {MAX_CHARACTERS:,} characters, and this one has more.")
    if next(islice(re.finditer(r"[\w.]+|\S", text), MAX_TOKENS, None), None):
        raise InputError(f"A script can have at most {MAX_TOKENS:,} words and signs, and this one has more.")


def check_depth(depth: int, line: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(
            f"Brackets and blocks can be nested {MAX_DEPTH} deep, and in line {line} they are deeper."
        )


def check_entries(shape: Iterable[float]) -> None:
    """Before an array of this shape is made."""
    if not math.prod(max(length, 1) for length in shape) <= MAX_ENTRIES:
        raise Unevaluable
