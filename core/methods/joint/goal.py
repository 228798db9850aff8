"""What a goal is. Each kind is a subclass in a file of its own, and `goals` lists them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from core.model.constellation import Codebook

if TYPE_CHECKING:
    from core.methods.joint.settings import CodebookSettings
    from core.methods.joint.space import Candidate, Report


@dataclass(frozen=True)
class Goal(ABC):
    """What a joint search optimises. Import compiled code inside the methods, so that commands start quickly.

    channel: the name of the SCMA channel that the codebook is meant for.
    """

    name: str
    title: str
    description: str
    channel: str

    score_title: ClassVar[str]
    """What `score` measures, as an axis title."""
    term: ClassVar[str]
    """The entry of the glossary that explains the score."""
    sign: ClassVar[int]
    """The search lowers sign · score."""

    @property
    def parameters(self) -> tuple[str, ...]:
        """The settings of the channel that this goal uses."""
        return ()

    @abstractmethod
    def score(self, codebook: Codebook, settings: CodebookSettings) -> float:
        """The figure of merit, computed exactly for any codebook."""

    @abstractmethod
    def describe(self, score: float) -> str:
        """A score as text, with its unit."""

    @abstractmethod
    def gain_db(self, score: float, rival: float) -> float:
        """How much less power a codebook with `score` needs than one with `rival`."""

    @abstractmethod
    def gain_condition(self, settings: CodebookSettings) -> str:
        """Where `gain_db` holds, as the beginning of a sentence."""

    def med_from(self, score: float) -> float | None:
        """The superimposed MED, where the score gives it."""
        return None

    @abstractmethod
    def effort(self, settings: CodebookSettings) -> tuple[float, float]:
        """The seconds of one descent on one core, and its bytes. Raises `InputError` if it is too large."""

    @abstractmethod
    def begin(
        self,
        settings: CodebookSettings,
        index: int,
        given: Codebook | None,
        rng: np.random.Generator,
        report: Report,
    ) -> Candidate:
        """The first descent of start number `index`, from a random codebook or from `given`."""

    @abstractmethod
    def hop(
        self, settings: CodebookSettings, best: Candidate, rng: np.random.Generator, report: Report
    ) -> Candidate:
        """Perturb `best`, and descend again."""

    @abstractmethod
    def finish(self, settings: CodebookSettings, best: Candidate, rng: np.random.Generator) -> Candidate:
        """`best` with its final labels and its exact cost."""
