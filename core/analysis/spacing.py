"""How far apart on OFDM subcarriers the dimensions of a design must be."""

import math

import numpy as np
from numpy.typing import ArrayLike

from core.analysis.required import required_ebn0
from core.channels import AnyChannel, as_link
from core.model.constellation import Constellation, as_constellation
from core.model.errors import InputError, check_number

_STEPS = 2.0 ** np.arange(-10, 2.1, 0.5)  # spacings, times the delay spread
_HALVINGS = 4


def spacing_needed(
    design: Constellation | ArrayLike, link: AnyChannel, loss_db: float = 1.0, ber: float = 1e-5
) -> float:
    """The least spacing in hertz at which the design needs at most `loss_db` more than without correlation.

    It is 0 if even one subcarrier would do, and infinite if no spacing up to 4 / (delay spread) does. A
    profile has few taps, so its correlation rises again at some wider spacings. The result is good to 5%.

    >>> from core.channels import LinkSettings
    >>> repeated = [[1, -1], [1, -1]]
    >>> round(spacing_needed(repeated, LinkSettings(profile="tdl-b", delay_spread=100e-9)), -5)
    2700000.0
    """
    design, link = as_constellation(design), as_link(link)
    check_number("The loss in dB", loss_db, 0.1, 100)
    if link.profile is None:
        raise InputError("A spacing needs subcarriers, so choose a delay profile, such as tdl-a.")
    allowed = required_ebn0(design, link.replace(profile=None), ber).db + loss_db

    def enough(spacing: float) -> bool:
        """Only a close call gets the precise figure."""
        spaced = link.replace(spacing=spacing)
        needed = required_ebn0(design, spaced, ber, rough=True)
        if abs(needed.db - allowed) < 2 * needed.margin_db and needed.basis != "outage":
            needed = required_ebn0(design, spaced, ber)
        return needed.db <= allowed

    if allowed == math.inf:
        return math.inf
    if enough(0.0):
        return 0.0
    high = next((float(spacing) for spacing in _STEPS / link.delay_spread if enough(spacing)), math.inf)
    low = high / math.sqrt(2)
    for _ in range(_HALVINGS if high < math.inf else 0):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if enough(middle) else (middle, high)
    return float(f"{high:.3g}")
