"""Lists of numbers as users type them."""

import math

from core.model.errors import InputError


def parse_values(text: str, name: str, most: int = 10_000) -> tuple[float, ...]:
    """Read values and inclusive `start:stop` or `start:step:stop` ranges, separated by commas.

    >>> parse_values("0:2:6, 10", "Eb/N0")
    (0.0, 2.0, 4.0, 6.0, 10.0)
    """
    values: list[float] = []
    for part in filter(str.strip, text.replace("−", "-").replace(";", ",").split(",")):
        try:
            numbers = [float(piece) for piece in part.split(":")]
        except ValueError:
            numbers = []
        if not 1 <= len(numbers) <= 3 or not all(map(math.isfinite, numbers)):
            raise InputError(
                f"{name} takes numbers such as 6,10 or a range such as 0:2:20, not {part.strip()!r}."
            )
        start, step, stop = numbers[0], numbers[1] if len(numbers) == 3 else 1.0, numbers[-1]
        if step == 0 or (stop - start) / step < 0:
            raise InputError(
                f"The step of a range of {name} must lead from its start to its end: {part.strip()!r}."
            )
        steps = (stop - start) / step + 1e-9
        if len(values) + steps >= most:
            raise InputError(f"{name} can take at most {most:,} values, and {text.strip()!r} gives more.")
        values += [round(start + i * step, 12) + 0.0 for i in range(int(steps) + 1)]
    if not values:
        raise InputError(f"{name} needs at least one value, such as 6,10 or 0:2:20.")
    return tuple(dict.fromkeys(values))
