"""What the user needs of a design. It picks among a sweep's stored rows, so changing it computes nothing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.model.parameters import changed_words, check_parameters, parameter

_DB_FOR_A_BIT = 3.0  # what one more bit in each complex dimension costs a large QAM
_ROUNDING = 1e-6


def _limit(help: str, noun: str, phrase: str) -> Any:
    return parameter(None, help, kind=float, low=0, high=100, noun=noun, phrase=phrase)


@dataclass(frozen=True, kw_only=True)
class Need:
    """Limits that a design must meet. None sets no limit.

    Parameters
    ----------
    min_bits : the least information bits per complex dimension: log₂M / K, times the code rate if there is
        one. For SCMA they are the bits of all users on each resource.
    max_papr : the greatest PAPR, in dB.
    max_awgn_loss : the most dB that it may need in AWGN, with no code, beyond the best design of its size.

    >>> str(Need(min_bits=1.5, max_papr=4))
    'at least 1.5 bits per dimension and a PAPR of at most 4 dB'
    """

    min_bits: float | None = _limit(
        "The least information bits per complex dimension, which is log₂M / K times any code rate.",
        "least bits per dimension",
        "at least {} bits per dimension",
    )
    max_papr: float | None = _limit(
        "The greatest peak-to-average power ratio, in dB.", "greatest PAPR in dB", "a PAPR of at most {} dB"
    )
    max_awgn_loss: float | None = _limit(
        "The most dB that a design may need in AWGN beyond the sweep's best design of the same size.",
        "greatest loss in AWGN in dB",
        "a loss in AWGN of at most {} dB",
    )

    def __post_init__(self) -> None:
        check_parameters(self)

    def __str__(self) -> str:
        *first, last = changed_words(self) or [""]
        return f"{', '.join(first)} and {last}" if first else last

    def shortfall(self, bits: Any, papr_db: Any, loss_db: Any) -> Any:
        """By how many dB each design misses the limits in all, which is 0 if it meets them.

        >>> Need(min_bits=2, max_papr=4).shortfall([2, 1.5], [3, 5], [0, 0]).tolist()
        [0.0, 2.5]
        """
        limits = (self.min_bits, self.max_papr, self.max_awgn_loss)
        total = np.zeros(len(bits))
        for limit, values, weight in zip(
            limits, (bits, papr_db, loss_db), (-_DB_FOR_A_BIT, 1, 1), strict=True
        ):
            if limit is not None:
                excess = np.nan_to_num(weight * (np.asarray(values, float) - limit), nan=np.inf)
                total += np.where(excess > _ROUNDING, excess, 0)
        return total
