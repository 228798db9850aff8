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

from core.channels import Channel, ScmaChannel, as_channel, as_scma_channel
from core.links.detectors import Detector, MaximumLikelihood, as_detector
from core.model.constellation import Codebook, ComplexArray, Constellation, Design, IntArray, bits_per_symbol
from core.model.errors import InputError, check_number, check_whole
from core.model.graph import Graph, as_graph, check_hypotheses
from core.model.limits import MAX_SEED

MAX_ITERATIONS = 100
EBN0_RANGE_DB = (-30.0, 100.0)
_LOWEST_DB = -60.0  # a code of low rate sends each bit below the lowest Eb/N0
_BLOCK_TERMS = 2**27


def noise_power(m: int, ebn0_db: float) -> float:
    """N0 = 1 / (log2 M · Eb/N0).

    >>> noise_power(4, 10.0)
    0.05
    """
    check_number("Eb/N0 in dB", ebn0_db, _LOWEST_DB, EBN0_RANGE_DB[1])
    return 1 / (bits_per_symbol(m) * 10 ** (float(ebn0_db) / 10))


def _kept(given: Any, earlier: Any) -> Any:
    """`dataclasses.replace` passes both a name and the object that it stood for; keep that object."""
    return earlier if earlier is not None and given == earlier.name else given


class Link(ABC):
    """What every link provides. A frame is one codeword from each user."""

    channel: str
    rice_factor: float | None
    antennas: int
    iterations: int
    model: Channel | ScmaChannel  # the channel as an object
    algorithm: Detector  # the detector as an object
    fading: Channel  # the law of each gain
    gain_per_user: bool
    points: ComplexArray  # (N, M, J) at unit energy; for one user N = K and J = 1
    graph: Graph  # (N, J)

    def _set(self, model: Channel | ScmaChannel, **values: Any) -> None:
        settings = {"rice_factor": model.settings.get("rice_factor"), "antennas": model.antennas}
        vars(self).update(values, model=model, channel=model.name, **settings)

    @property
    @abstractmethod
    def design(self) -> Design: ...

    @property
    @abstractmethod
    def seconds_per_frame(self) -> float:
        """A rough figure for one core, from the sizes alone. No count depends on it."""

    @property
    def users(self) -> int:
        return self.graph.shape[1]

    @property
    def bits_per_frame(self) -> int:
        return self.users * bits_per_symbol(self.design.m)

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

        return send(self, noise_power(self.design.m, ebn0_db), seed, frames, halt)[0]

    def soft_output(
        self,
        symbols: ArrayLike,
        ebn0_db: float,
        seed: int | np.random.SeedSequence = 0,
        halt: IntArray | None = None,
    ) -> NDArray[np.float32]:
        """Send `symbols` (frames, users) and return ln P(0)/P(1) of their bits, (frames, users, log2 M).

        The most significant bit comes first. This is the compiled detector, whose LLRs level off beyond
        about ±40; `bit_llrs` is exact. With a code of rate R, pass Eb/N0 + 10·log10 R.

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
        halt, sent = np.zeros(1, np.int64) if halt is None else halt, np.array(sent, np.uint32, order="C")
        llrs = send(self, noise_power(m, ebn0_db), seed, range(len(sent)), halt, sent)[1]
        return llrs.reshape(*sent.shape, bits_per_symbol(m))


@dataclass(frozen=True, init=False)
class SingleUserLink(Link):
    """One user with maximum-likelihood (ML) detection.

    constellation: complex (K, M), with M a power of two.
    channel: a name in `core.channels.CHANNELS`, or a channel object; it reads back as the name.
    rice_factor: the power of the line of sight over the scattered power, for a channel that has one.
    antennas: receive antennas, 1 to 8.

    >>> SingleUserLink(Constellation([[1, -1]]), "rician", rice_factor=3).model.label
    'Rician fading, Rice factor 3'
    """

    constellation: Constellation
    channel: str
    rice_factor: float | None
    antennas: int
    model: Channel = field(repr=False)
    algorithm = MaximumLikelihood()
    iterations = 1
    gain_per_user = False

    def __init__(
        self,
        constellation: Constellation,
        channel: str | Channel,
        *,
        rice_factor: float | None = None,
        antennas: int | None = None,
        model: Channel | None = None,
    ) -> None:
        if isinstance(constellation, Codebook):
            raise InputError(
                f"A single-user link takes a constellation, not a codebook of {constellation.users} "
                "users; simulate that as SCMA."
            )
        model = as_channel(_kept(channel, model), rice_factor=rice_factor, antennas=antennas)
        bits_per_symbol(constellation.m)
        points, graph = constellation.unit[..., None], np.ones((constellation.k, 1), dtype=bool)
        self._set(model, constellation=constellation, fading=model, points=points, graph=graph)

    @property
    def design(self) -> Constellation:
        return self.constellation

    @property
    def seconds_per_frame(self) -> float:
        return 1e-9 * (2 + self.constellation.k * (3 * self.antennas + 0.1 * self.constellation.m))


@dataclass(frozen=True, init=False)
class ScmaLink(Link):
    """Several users who share resources, detected by the message passing algorithm (MPA).

    codebook: complex (N, M, J), with M a power of two.
    channel: a name in `core.channels.SCMA_CHANNELS`, or a channel object; it reads back as the name.
    iterations: rounds of message passing, 1 to 100.
    detector: a name in `core.links.detectors.DETECTORS`, or a detector object; it reads back as the name.
    rice_factor: the power of the line of sight over the scattered power; 0 is Rayleigh fading.
    antennas: receive antennas, 1 to 8.

    >>> ScmaLink(Codebook([[[1, 1j], [-1, -1j]]]), "downlink", antennas=2).model.label
    'Downlink, Rayleigh fading, 2 antennas'
    """

    codebook: Codebook
    channel: str
    rice_factor: float | None
    antennas: int
    model: ScmaChannel = field(repr=False)
    algorithm: Detector = field(repr=False)
    iterations: int = 6
    detector: str = "sum-product"

    def __init__(
        self,
        codebook: Codebook,
        channel: str | ScmaChannel,
        iterations: int = iterations,
        detector: str | Detector = detector,
        *,
        rice_factor: float | None = None,
        antennas: int | None = None,
        model: ScmaChannel | None = None,
        algorithm: Detector | None = None,
    ) -> None:
        if not isinstance(codebook, Codebook):
            raise InputError(
                "An SCMA link takes a codebook; map the constellation onto a factor graph first."
            )
        model = as_scma_channel(_kept(channel, model), rice_factor=rice_factor, antennas=antennas)
        check_whole("The number of iterations", iterations, 1, MAX_ITERATIONS)
        algorithm, graph = as_detector(_kept(detector, algorithm)), as_graph(codebook.graph)
        bits_per_symbol(codebook.m)
        check_hypotheses(graph, codebook.m)
        self._set(
            model,
            codebook=codebook,
            iterations=int(iterations),
            detector=algorithm.name,
            algorithm=algorithm,
            fading=model.fading,
            gain_per_user=model.per_user,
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
