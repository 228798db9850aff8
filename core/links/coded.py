"""A link behind the 5G LDPC code: encode, map, send, detect with soft output, and decode.

Eb is the energy for each information bit, so N0 = 1 / (R · log2 M · Eb/N0), with R the code's true rate.
"""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.channels import Channel, LinkSettings, ScmaChannel
from core.channels.coding import DEFAULT_BLOCK, Coding
from core.links.code.layout import DEFAULT_ITERATIONS, Bits
from core.links.code.ldpc import LdpcCode, check_iterations
from core.links.links import Link
from core.model.constellation import Design, IntArray, bits_per_symbol
from core.model.errors import InputError, check_type, use_plain_numbers
from core.model.parameters import parameters_of, settings_of

_BITS_AT_ONCE = 2**20
_FEWEST_BLOCKS = 32  # that keep the decoder's lanes filled


@dataclass(frozen=True)
class CodedLink:
    """A link on which each user sends code blocks of its own. A frame is one block from each user.

    The detector runs once and hands its LLRs to the decoder, which sends nothing back.

    Parameters
    ----------
    link : the design, the channel and the detector, as a `SingleUserLink` or an `ScmaLink`.
    code_rate : information bits per bit sent, from 1/5 to 948/1024.
    block : information bits in a block, from 40 to 8,448.
    decoder_iterations : the most iterations that the LDPC decoder gives a block.
    payload, base_graph : as in `LdpcCode`.

    >>> from core import BerSettings, Constellation, SingleUserLink, simulate
    >>> qpsk = Constellation(np.array([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]]))
    >>> link = CodedLink(SingleUserLink(qpsk, "awgn"), code_rate=1 / 2, block=512)
    >>> (curve,) = simulate([link], BerSettings(ebn0_db=(-2, 4), max_bits=51_200))
    >>> [(point.blocks, point.bler) for point in curve.points]
    [(100, 1.0), (100, 0.0)]
    """

    link: Link
    code_rate: float = 0.5
    block: int = DEFAULT_BLOCK
    decoder_iterations: int = DEFAULT_ITERATIONS
    _: KW_ONLY
    payload: int | None = None
    base_graph: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.link, Link):
            raise InputError(
                f"A code goes around a SingleUserLink or an ScmaLink, not a {type(self.link).__name__}."
            )
        use_plain_numbers(self)
        check_iterations(self.decoder_iterations)
        object.__setattr__(self, "block", self.code.block)
        if self.link.coding.code_rate and self.link.settings != self.settings:
            raise InputError(
                f"This link already has another code ({self.link.settings.label}); simulate it as it is."
            )
        if not self.code.decodable:
            raise InputError(
                f"At rate {self.code.code_rate:.4g}, a block of {self.block} bits has too few parity bits "
                "for the decoder to recover the bits that the 5G code leaves unsent, even without noise; "
                "choose a rate of 0.9 or less, or another length."
            )

    @cached_property
    def code(self) -> LdpcCode:
        bits = bits_per_symbol(self.design.m)
        return LdpcCode(self.code_rate, self.block, bits, payload=self.payload, base_graph=self.base_graph)

    @property
    def design(self) -> Design:
        return self.link.design

    @property
    def channel(self) -> str:
        return self.link.channel

    @property
    def model(self) -> Channel | ScmaChannel:
        return self.link.model

    @property
    def settings(self) -> LinkSettings:
        return LinkSettings(
            self.model, **{own.name: getattr(self, own.name) for own in parameters_of(Coding)}
        )

    @property
    def users(self) -> int:
        return self.link.users

    @property
    def bits_per_frame(self) -> int:
        """Information bits."""
        return self.users * self.code.block

    @property
    def symbols_per_block(self) -> int:
        return self.code.length // self.code.bits_per_symbol

    @cached_property
    def seconds_per_frame(self) -> float:
        """A rough figure for one core, from the sizes alone."""
        edges = sum(places.size for places in self.code.layers)
        return self.symbols_per_block * self.link.seconds_per_frame + 5e-9 * self.users * edges

    @cached_property
    def largest_block(self) -> int:
        """The most frames that share a seed. Changing this rule changes seeded counts."""
        by_memory = _BITS_AT_ONCE // (self.users * self.code.length)
        by_time = self.link.largest_block // self.symbols_per_block
        return max(-(-_FEWEST_BLOCKS // self.users), min(by_memory, by_time))

    @cached_property
    def key(self) -> str:
        """The same for links that give the same counts."""
        code = self.code
        return f"{self.link.key}-{code.base_graph}-{code.block}-{code.length}-{self.decoder_iterations}"

    def count(self, ebn0_db: float, seed: np.random.SeedSequence, frames: range, halt: IntArray) -> IntArray:
        """The tally of some frames of the stream that `seed` starts.

        It is what `Link.count` gives, then the wrong blocks and Σ (wrong blocks in a frame)².
        """
        from core.links.code.decoder import decode_blocks  # numba is slow to import

        code, users, bits = self.code, self.users, self.code.bits_per_symbol
        size = -(-code.block // 8)
        random = np.random.default_rng(np.random.SeedSequence(seed.entropy, spawn_key=(*seed.spawn_key, 0)))
        packed = np.frombuffer(random.bytes(frames.stop * users * size), np.uint8).reshape(-1, size)
        information = np.unpackbits(packed, axis=1, count=code.block)
        symbols = self._symbols(information)
        sent_db = ebn0_db + 10 * math.log10(code.rate)
        llrs = self.link.soft_output(symbols, sent_db, seed, halt, block_symbols=self.symbols_per_block)

        starts = (np.array(frames)[:, None] * users * code.length + np.arange(users) * bits).ravel()
        offsets = (np.arange(self.symbols_per_block)[:, None] * users * bits + np.arange(bits)).ravel()
        decided = decode_blocks(code, llrs.ravel(), starts, offsets, self.decoder_iterations, halt)

        wrong = (decided ^ information[frames.start * users :]).sum(axis=1, dtype=np.uint16)
        wrong_bits = wrong.reshape(-1, users).astype(np.int64)
        in_frame, wrong_blocks = wrong_bits.sum(axis=1), np.count_nonzero(wrong_bits, axis=1)
        first = frames.start * self.symbols_per_block
        wrong_symbols = np.count_nonzero(_pack(np.moveaxis(llrs[first:] < 0, -1, 0)) != symbols[first:])
        by_user = wrong_bits.sum(axis=0)
        return np.r_[
            wrong_symbols, in_frame @ in_frame, by_user, wrong_blocks.sum(), wrong_blocks @ wrong_blocks
        ]

    def _symbols(self, information: Bits) -> NDArray[np.uint16]:
        """(frames·symbols_per_block, users), for information bits (frames·users, block)."""
        from core.links.code.encoder import codewords  # numba is slow to import

        places = self.code.sent.reshape(self.symbols_per_block, -1).T
        symbols = _pack(codewords(self.code, information.T)[places])
        return symbols.reshape(self.symbols_per_block, -1, self.users).swapaxes(0, 1).reshape(-1, self.users)


AnyLink = Link | CodedLink


def with_code(link: AnyLink, code_rate: float | None = None, block: int | None = None) -> AnyLink:
    """The link behind a code of this rate, or else behind the code in its own settings, if they have one."""
    check_type("A link", link, AnyLink, "a SingleUserLink, an ScmaLink or a CodedLink")
    if isinstance(link, CodedLink):
        return link
    coding = link.coding if code_rate is None else Coding(code_rate=code_rate, block=block or DEFAULT_BLOCK)
    return link if coding.code_rate is None else CodedLink(link, **settings_of(coding))


def _pack(bits: NDArray[np.uint8 | np.bool_]) -> NDArray[np.uint16]:
    """The symbols whose bits lie along the first axis, the most significant first."""
    symbols = np.zeros(bits.shape[1:], dtype=np.uint16)
    for row in bits:
        symbols += symbols
        symbols += row
    return symbols
