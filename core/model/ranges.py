"""Numbers and lists of numbers as users type them."""

import math
import re

from core.model.errors import InputError

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_RANGE = re.compile(
    rf"(?:from\s*)?({_NUMBER})\s*(?:to|\.\.\.?|…|[-–—])\s*({_NUMBER})"
    rf"(?:\s*(?:in steps of|steps?|by)\s*({_NUMBER}))?",
    re.IGNORECASE,
)


def _numbers(part: str) -> list[float]:
    """A value, [start, stop] or [start, step, stop]; empty if the text is none of these."""
    written = _RANGE.fullmatch(part.replace("..", "…").replace("….", "…"))
    try:
        return [float(n) for n in (filter(None, written.group(1, 3, 2)) if written else part.split(":"))]
    except ValueError:
        return []


def parse_values(text: str, name: str, most: int = 10_000, *, doubling: bool = False) -> tuple[float, ...]:
    """Read values and inclusive ranges, separated by commas.

    A range is `start:stop`, `start:step:stop`, `4-16`, `0 to 5` or `0 to 5 step 0.5`. With no step it goes
    up by 1. A range in words or with a dash must then reach its end, and with `doubling` it doubles if both
    ends are powers of two.

    >>> parse_values("0:2:6, 10", "Eb/N0"), parse_values("-1 to 1", "Eb/N0")
    ((0.0, 2.0, 4.0, 6.0, 10.0), (-1.0, 0.0, 1.0))
    >>> parse_values("4-16", "M", doubling=True), parse_values("4:6", "M", doubling=True)
    ((4.0, 8.0, 16.0), (4.0, 5.0, 6.0))
    """
    values: list[float] = []
    for part in filter(None, map(str.strip, text.replace("−", "-").replace(";", ",").split(","))):
        numbers = _numbers(part)
        if not 1 <= len(numbers) <= 3 or not all(map(math.isfinite, numbers)):
            raise InputError(
                f"{name} takes numbers such as 6,10 or a range such as 0 to 5 or 0:2:20, not {part!r}."
            )
        start, step, stop = numbers[0], numbers[1] if len(numbers) == 3 else 1.0, numbers[-1]
        if len(numbers) == 2 and stop < start:
            raise InputError(f"A range of {name} must have its smaller number first, unlike {part!r}.")
        if step == 0 or (stop - start) / step < 0:
            raise InputError(f"The step of a range of {name} must lead from its start to its end: {part!r}.")
        in_words = len(numbers) == 2 and ":" not in part
        if doubling and in_words and {math.frexp(n)[0] for n in numbers} == {0.5}:
            values += [start * 2**i for i in range(round(math.log2(stop) - math.log2(start)) + 1)]
            continue
        steps = (stop - start) / step + 1e-9
        if in_words and steps % 1 > 1e-6:
            raise InputError(
                f"Steps of 1 do not reach the end of this range of {name}, so give a step, as in "
                f"'{start:g} to {stop:g} step {(stop - start) / 4:g}'."
            )
        if len(values) + steps >= most:
            raise InputError(f"{name} can take at most {most:,} values, and {text.strip()!r} gives more.")
        values += [round(start + i * step, 12) + 0.0 for i in range(int(steps) + 1)]
    if not values:
        raise InputError(f"{name} needs at least one value, such as 6,10 or 0:2:20.")
    return tuple(dict.fromkeys(values))
