"""The noise of every link, and the values of Eb/N0 that set it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.model.constellation import bits_per_symbol
from core.model.errors import InputError, check_number


def noise_power(m: int, ebn0_db: float) -> float:
    """N0 = 1 / (log2 M · Eb/N0), in each complex dimension at unit mean codeword energy.

    >>> noise_power(4, 10.0)
    0.05
    """
    check_number("Eb/N0 in dB", ebn0_db, -300, 300)
    return 10 ** (-float(ebn0_db) / 10) / bits_per_symbol(m)


def ebn0_values(ebn0_db: Any, low: float = -300, high: float = 300) -> list[float]:
    """A number, or any list or array of numbers, as a checked list."""
    values = np.asarray(ebn0_db, dtype=object).ravel().tolist()
    if not values:
        raise InputError("The number of Eb/N0 values must be at least 1, not 0.")
    for value in values:
        check_number("Eb/N0 in dB", value, low, high)
    return [float(value) for value in values]


def at_each_ebn0(function: Callable[[float], Any], ebn0_db: Any) -> Any:
    """The function's result for a number. For a list, an array of its results, along the first axis.

    >>> at_each_ebn0(abs, -3), at_each_ebn0(abs, [-3, 4])
    (3.0, array([3., 4.]))
    """
    results = [function(value) for value in ebn0_values(ebn0_db)]
    shape = np.shape(ebn0_db)
    return np.reshape(results, (*shape, *np.shape(results[0]))) if shape else results[0]
