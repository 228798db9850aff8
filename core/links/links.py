"""What is simulated: a design, a channel and a detector.

Noise is CN(0, N0) in each complex dimension, with N0 = 1 / (log2 M · Eb/N0) at unit mean codeword energy.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.analysis.union_bound import CHANNELS
from core.model.constellation import Codebook, Constellation, Design, IntArray, bits_per_symbol
from core.model.errors import InputError, check_choice, check_number, check_whole
from core.model.graph import as_graph, check_hypotheses

SINGLE_USER_CHANNELS = CHANNELS
SCMA_CHANNELS = ("awgn", "uplink", "downlink")
DETECTORS = ("sum-product", "max-log")
MAX_ITERATIONS = 100
EBN0_RANGE_DB = (-30.0, 100.0)


def noise_power(m: int, ebn0_db: float) -> float:
    """N0.

    >>> noise_power(4, 10.0)
    0.05
    """
    check_number("Eb/N0 in dB", ebn0_db, *EBN0_RANGE_DB)
    return 1 / (bits_per_symbol(m) * 10 ** (float(ebn0_db) / 10))


def _key(design: Design, *settings: object) -> str:
    return hashlib.sha256(
        repr((design.points.shape, settings)).encode() + design.points.tobytes()
    ).hexdigest()


@dataclass(frozen=True)
class SingleUserLink:
    """One user with ML detection. A frame is one symbol."""

    constellation: Constellation
    channel: str

    def __post_init__(self) -> None:
        if isinstance(self.constellation, Codebook):
            raise InputError(
                f"A single-user link takes a constellation, not a codebook of {self.constellation.users} "
                "users; simulate that as SCMA."
            )
        check_choice("The channel", self.channel, SINGLE_USER_CHANNELS)
        bits_per_symbol(self.constellation.m)

    @property
    def design(self) -> Constellation:
        return self.constellation

    @property
    def users(self) -> int:
        return 1

    @property
    def bits_per_frame(self) -> int:
        return bits_per_symbol(self.constellation.m)

    @property
    def seconds_per_frame(self) -> float:
        """A rough figure for one core, from the sizes alone."""
        return 1e-9 * (2 + self.constellation.k * (3.5 + 0.1 * self.constellation.m))

    @cached_property
    def key(self) -> str:
        """The same for links that give the same counts."""
        return _key(self.constellation, self.channel)

    def count(self, ebn0_db: float, seed: np.random.SeedSequence, frames: range, halt: IntArray) -> IntArray:
        """The tally (see `core.links.tally`) of some frames of the stream that `seed` starts."""
        from core.links import ml  # numba is slow to import, and building a link does not need it

        work = ml.workspace(self.constellation, self.channel, noise_power(self.constellation.m, ebn0_db))
        return _run(ml.run, work, seed, frames, halt)


@dataclass(frozen=True)
class ScmaLink:
    """Several users with MPA detection. A frame is one codeword from each user."""

    codebook: Codebook
    channel: str
    iterations: int = 6
    detector: str = "sum-product"

    def __post_init__(self) -> None:
        if not isinstance(self.codebook, Codebook):
            raise InputError(
                "An SCMA link takes a codebook; map the constellation onto a factor graph first."
            )
        check_choice("The channel", self.channel, SCMA_CHANNELS)
        check_whole("The number of iterations", self.iterations, 1, MAX_ITERATIONS)
        check_choice("The detector", self.detector, DETECTORS)
        bits_per_symbol(self.codebook.m)
        check_hypotheses(as_graph(self.codebook.graph), self.codebook.m)

    @property
    def design(self) -> Codebook:
        return self.codebook

    @property
    def users(self) -> int:
        return self.codebook.users

    @property
    def bits_per_frame(self) -> int:
        return self.users * bits_per_symbol(self.codebook.m)

    @cached_property
    def seconds_per_frame(self) -> float:
        """A rough figure for one core, from the sizes alone."""
        graph, m = self.codebook.graph, self.codebook.m
        hypotheses = float((m ** graph.sum(axis=1, dtype=np.int64)).sum())
        messages = float(m * (graph.sum(axis=0) ** 2).sum())
        each = 0.06 if hypotheses <= 2**16 else 0.25  # larger tables do not fit the cache
        return 1e-9 * ((self.iterations + 3) * (each * hypotheses + 0.2 * messages) + 5 * int(graph.sum()))

    @cached_property
    def key(self) -> str:
        """The same for links that give the same counts."""
        return _key(self.codebook, self.channel, int(self.iterations), self.detector)

    def count(self, ebn0_db: float, seed: np.random.SeedSequence, frames: range, halt: IntArray) -> IntArray:
        """The tally (see `core.links.tally`) of some frames of the stream that `seed` starts."""
        from core.links import mpa  # numba is slow to import, and building a link does not need it

        power = noise_power(self.codebook.m, ebn0_db)
        work = mpa.workspace(self.codebook, self.channel, power, self.iterations, self.detector == "max-log")
        return _run(mpa.run, work, seed, frames, halt)


Link = SingleUserLink | ScmaLink


def _run(kernel: Any, work: Any, seed: np.random.SeedSequence, frames: range, halt: IntArray) -> IntArray:
    from core.kernels.random_lanes import new_state
    from core.links.tally import FIRST_USER

    tally = np.zeros(FIRST_USER + len(work.sent), dtype=np.int64)
    kernel(work, new_state(seed), frames.start, frames.stop, tally, halt)
    return tally
