"""What is simulated: a design, a channel and a detector.

Noise is CN(0, N0) in each complex dimension, with N0 = 1 / (log2 M · Eb/N0) at unit mean codeword energy.
"""

import hashlib
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.channels import AnyChannel, Channel, LinkSettings, ScmaChannel, as_channel, as_scma_channel
from core.channels.coding import Coding
from core.channels.noise import at_each_ebn0, noise_power
from core.links.detectors import Detector, MaximumLikelihood, as_detector
from core.links.system import System
from core.model.constellation import (
    Codebook,
    Constellation,
    Design,
    IntArray,
    as_codebook,
    as_constellation,
    bits_per_symbol,
)
from core.model.errors import InputError, check_number, check_whole
from core.model.graph import as_graph, check_hypotheses
from core.model.limits import MAX_SEED
from core.model.parameters import settings_of

MAX_ITERATIONS = 100
EBN0_RANGE_DB = (-30.0, 100.0)
_LOWEST_DB = -60.0  # a code of low rate sends each bit below the lowest Eb/N0
_BLOCK_TERMS = 2**27


def link_noise(m: int, ebn0_db: float) -> float:
    """`noise_power`, within the range in which the detectors' arithmetic holds."""
    check_number("Eb/N0 in dB", ebn0_db, _LOWEST_DB, EBN0_RANGE_DB[1])
    return noise_power(m, ebn0_db)


def _kept(given: Any, earlier: Any) -> Any:
    """`dataclasses.replace` passes both a name and the object that it stood for; keep that object."""
    return earlier if earlier is not None and given == earlier.name else given


class Link(System, ABC):
    """What every link provides. If its settings have a code, `simulate` sends through that code."""

    channel: str
    rice_factor: float | None
    model: Channel | ScmaChannel  # the channel as an object
    coding: Coding
    algorithm: Detector  # the detector as an object

    def _set(
        self, model: Channel | ScmaChannel, channel: AnyChannel, coding: Coding | None, **values: Any
    ) -> None:
        coding = channel.coding if isinstance(channel, LinkSettings) else coding or Coding()
        released = {"rice_factor": model.settings.get("rice_factor"), "antennas": model.antennas}
        vars(self).update(values, model=model, channel=model.name, coding=coding, **released)

    @property
    def settings(self) -> LinkSettings:
        return LinkSettings(self.model, **settings_of(self.coding))

    @property
    @abstractmethod
    def design(self) -> Design: ...

    @property
    @abstractmethod
    def seconds_per_frame(self) -> float:
        """A rough figure for one core, from the sizes alone. No count depends on it."""

    @cached_property
    def hypotheses(self) -> int:
        """The combinations of codewords, summed over the resources."""
        return int((self.design.m ** self.graph.sum(axis=1, dtype=np.int64)).sum())

    @cached_property
    def largest_block(self) -> int:
        """The most frames that share a seed: a power of two. Changing this rule changes seeded counts."""
        terms = (self.hypotheses + 32 * int(self.graph.sum())) * (self.iterations + self.antennas)
        return 1 << max(4, (_BLOCK_TERMS // terms).bit_length())

    @cached_property
    def key(self) -> str:
        """The same for links that give the same counts."""
        settings = repr((self.points.shape, self.model, self.algorithm, self.iterations))
        return hashlib.sha256(settings.encode() + self.design.points.tobytes()).hexdigest()

    def count(self, ebn0_db: float, seed: np.random.SeedSequence, frames: range, halt: IntArray) -> IntArray:
        """Wrong symbols, Σ (wrong bits in a frame)² and each user's wrong bits, in some frames of a stream.

        The count ends early, and is then incomplete, once another thread sets `halt[0]`.
        """
        from core.links.compiled.loop import send  # numba is slow to import, and building a link needs none

        return send(self, self.algorithm.kernel, link_noise(self.design.m, ebn0_db), seed, frames, halt)[0]

    def soft_output(
        self,
        symbols: ArrayLike,
        ebn0_db: ArrayLike,
        seed: int | np.random.SeedSequence = 0,
        halt: IntArray | None = None,
        *,
        block_symbols: int = 1,
    ) -> NDArray[np.float32]:
        """Send `symbols` (frames, users) and return ln P(0)/P(1) of their bits, (frames, users, log2 M).

        The most significant bit comes first. This is the compiled detector, whose LLRs level off beyond
        about ±40; `bit_llrs` is exact. With a code of rate R, pass Eb/N0 + 10·log10 R. A list of
        Eb/N0 adds a first axis. In slow fading, the gains hold for `block_symbols` frames at a time.

        >>> bpsk = SingleUserLink(Constellation([[1, -1]]), "awgn")
        >>> np.sign(bpsk.soft_output([[0], [1], [1]], 10)).ravel().tolist()
        [1.0, -1.0, -1.0]
        """
        from core.links.compiled.loop import send

        sent, m = np.asarray(symbols), self.design.m
        if sent.ndim != 2 or sent.shape[1] != self.users:
            raise InputError(f"The symbols must have the shape (frames, {self.users}), not {sent.shape}.")
        if sent.size and (sent.dtype.kind not in "iu" or sent.min() < 0 or sent.max() >= m):
            raise InputError(f"The symbols must be whole numbers from 0 to {m - 1}.")
        if not isinstance(seed, np.random.SeedSequence):
            check_whole("The seed", seed, 0, MAX_SEED)
            seed = np.random.SeedSequence(int(seed))
        check_whole("The number of symbols in a block", block_symbols, 1, 2**31)
        hold = int(block_symbols) if self.fading.slow else 1
        halt, sent = np.zeros(1, np.int64) if halt is None else halt, np.array(sent, np.uint32, order="C")

        def llrs(value_db: float) -> NDArray[np.float32]:
            found = send(
                self, self.algorithm.kernel, link_noise(m, value_db), seed, range(len(sent)), halt, sent, hold
            )
            return found[1].reshape(*sent.shape, bits_per_symbol(m))

        return at_each_ebn0(llrs, ebn0_db)


@dataclass(frozen=True, init=False)
class SingleUserLink(Link):
    """One user with maximum-likelihood (ML) detection.

    Parameters
    ----------
    constellation : a `Constellation` or a complex (K, M) array, with M a power of two.
    channel : a `LinkSettings`, or the name of a channel. It reads back as the name; see also `settings`.
    rice_factor, antennas : replace these two settings of the channel.
    model, coding : the parts of `settings`, which `dataclasses.replace` passes on.

    >>> SingleUserLink(Constellation([[1, -1]]), "rician", rice_factor=3).model.label
    'Rician fading, Rice factor 3'
    """

    constellation: Constellation
    channel: str
    rice_factor: float | None
    antennas: int
    model: Channel = field(repr=False)
    coding: Coding = field(repr=False)
    algorithm = MaximumLikelihood()
    iterations = 1
    gain_per_user = False

    def __init__(
        self,
        constellation: Constellation | ArrayLike,
        channel: AnyChannel,
        *,
        rice_factor: float | None = None,
        antennas: int | None = None,
        model: Channel | None = None,
        coding: Coding | None = None,
    ) -> None:
        constellation = as_constellation(constellation, "; simulate that as SCMA")
        model = as_channel(_kept(channel, model), rice_factor=rice_factor, antennas=antennas)
        bits_per_symbol(constellation.m)
        points, graph = constellation.unit[..., None], np.ones((constellation.k, 1), dtype=bool)
        self._set(
            model, channel, coding, constellation=constellation, fading=model, points=points, graph=graph
        )

    @property
    def design(self) -> Constellation:
        return self.constellation

    @property
    def seconds_per_frame(self) -> float:
        return 1e-9 * (2 + self.constellation.k * (3 * self.antennas + 0.1 * self.constellation.m))


@dataclass(frozen=True, init=False)
class ScmaLink(Link):
    """Several users who share resources, detected by the message passing algorithm (MPA).

    Parameters
    ----------
    codebook : a `Codebook` or a complex (N, M, J) array, with M a power of two.
    channel : a `LinkSettings`, or the name of a channel. It reads back as the name; see also `settings`.
    iterations : rounds of message passing, 1 to 100.
    detector : "sum-product" or "max-log".
    rice_factor, antennas : replace these two settings of the channel.
    model, coding, algorithm : the objects behind the names, which `dataclasses.replace` passes on.

    >>> ScmaLink(Codebook([[[1, 1j], [-1, -1j]]]), "downlink", antennas=2).model.label
    'Downlink, Rayleigh fading, 2 antennas'
    """

    codebook: Codebook
    channel: str
    rice_factor: float | None
    antennas: int
    model: ScmaChannel = field(repr=False)
    coding: Coding = field(repr=False)
    algorithm: Detector = field(repr=False)
    iterations: int = 6
    detector: str = "sum-product"

    def __init__(
        self,
        codebook: Codebook | ArrayLike,
        channel: AnyChannel,
        iterations: int = iterations,
        detector: str | Detector = detector,
        *,
        rice_factor: float | None = None,
        antennas: int | None = None,
        model: ScmaChannel | None = None,
        algorithm: Detector | None = None,
        coding: Coding | None = None,
    ) -> None:
        codebook = as_codebook(codebook)
        model = as_scma_channel(_kept(channel, model), rice_factor=rice_factor, antennas=antennas)
        check_whole("The number of iterations", iterations, 1, MAX_ITERATIONS)
        algorithm, graph = as_detector(_kept(detector, algorithm)), as_graph(codebook.graph)
        bits_per_symbol(codebook.m)
        check_hypotheses(graph, codebook.m)
        self._set(
            model,
            channel,
            coding,
            codebook=codebook,
            iterations=int(iterations),
            detector=algorithm.name,
            algorithm=algorithm,
            fading=model.fading,
            gain_per_user=model.per_user,
            own_phases=model.own_phases,
            points=codebook.unit,
            graph=graph,
        )

    @property
    def design(self) -> Codebook:
        return self.codebook

    @cached_property
    def seconds_per_frame(self) -> float:
        messages = float(self.codebook.m * (self.graph.sum(axis=0) ** 2).sum())
        each = 0.06 if self.hypotheses <= 2**16 else 0.25  # larger tables do not fit the cache
        passes, draws = self.iterations + 2 + self.antennas, self.antennas * int(self.graph.sum())
        return 1e-9 * (passes * (each * self.hypotheses + 0.1 * messages) + 3 * draws)
