"""The settings of a link's channel code."""

from dataclasses import dataclass

from core.model.errors import InputError, check_whole
from core.model.parameters import check_parameters, parameter

CODE_RATES = (0.01, 0.99)
"""The least and the greatest rate of an ideal code. The 5G code has fewer."""
BLOCK_RANGE = (40, 8448)
DEFAULT_BLOCK = 512
PAYLOAD_RANGE = (24, 8424)


def block_with_crc(payload: int, block: int = DEFAULT_BLOCK) -> int:
    """A payload and its CRC, of 16 bits up to a payload of 3,824 and of 24 above (TS 38.212, 7.2.1).

    A `block` that is neither this nor the default is refused.

    >>> block_with_crc(288), block_with_crc(3825)
    (304, 3849)
    """
    check_whole("The payload of the 5G code in bits", payload, *PAYLOAD_RANGE)
    total = payload + (16 if payload <= 3824 else 24)
    if block not in (DEFAULT_BLOCK, total):
        raise InputError(
            f"A payload of {payload:,} bits and its CRC make a block of {total:,} bits, not {block}; give "
            "only one of the two."
        )
    return total


@dataclass(frozen=True, kw_only=True)
class Coding:
    """Whether a link has a code, and which.

    Parameters
    ----------
    code_rate : information bits per bit sent, or None for no code.
    block : information bits in a block of the 5G code, with any CRC.
    payload : the bits of a 5G transport block, without its CRC. It sets `block`, and chooses the base graph.
    base_graph : 1 or 2, in place of the graph that the standard chooses.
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
        replaced_by="payload",
    )
    payload: int | None = parameter(
        None,
        "The bits of a 5G transport block without its CRC, in place of the block. As in 5G, the payload "
        "chooses the base graph, and the CRC is added to make the block.",
        kind=int,
        low=PAYLOAD_RANGE[0],
        high=PAYLOAD_RANGE[1],
        phrase="payloads of {} bits",
        needs="code_rate",
    )
    base_graph: int | None = parameter(
        None,
        "The base graph of the 5G code, 1 or 2, in place of the one that the standard chooses.",
        kind=int,
        low=1,
        high=2,
        needs="code_rate",
    )

    def __post_init__(self) -> None:
        check_parameters(self)
        if self.payload is not None:
            object.__setattr__(self, "block", block_with_crc(self.payload, self.block))
