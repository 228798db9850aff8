"""The settings of a link's channel code."""

from dataclasses import dataclass

from core.model.parameters import check_parameters, parameter

CODE_RATES = (0.01, 0.99)
"""The least and the greatest rate of an ideal code. The 5G code has fewer."""
BLOCK_RANGE = (40, 8448)
DEFAULT_BLOCK = 512


@dataclass(frozen=True, kw_only=True)
class Coding:
    """Whether a link has a code, and which.

    Parameters
    ----------
    code_rate : information bits per bit sent, or None for no code.
    block : information bits in a block of the 5G code.
    """

    code_rate: float | None = parameter(
        None,
        "The information bits per bit sent, such as 1/2 or 0.8. Simulations use the LDPC code of 5G.",
        kind=float,
        low=CODE_RATES[0],
        high=CODE_RATES[1],
        fraction=True,
    )
    block: int = parameter(
        DEFAULT_BLOCK,
        "The information bits in a block of the 5G code. Longer blocks come closer to an ideal code.",
        noun="number of information bits in a block",
        low=BLOCK_RANGE[0],
        high=BLOCK_RANGE[1],
        phrase="blocks of {} bits",
        needs="code_rate",
    )

    def __post_init__(self) -> None:
        check_parameters(self)
