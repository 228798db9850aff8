"""What a goal for codebooks is. Each kind is a subclass in a file of its own, and `goals` lists them."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from core.channels import LinkSettings, ScmaChannel, as_scma_channel
from core.methods.algorithm import Algorithm
from core.methods.joint.problem import CodebookProblem
from core.methods.trace import Start
from core.model.constellation import Codebook
from core.model.errors import InputError


@dataclass(frozen=True)
class Goal(Algorithm[CodebookProblem]):
    """What a joint search optimises.

    Parameters
    ----------
    name, title, description : for the command line, for a heading, and one sentence for users.
    channel : the name of the SCMA channel that the codebook is meant for.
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

    @abstractmethod
    def describe(self, score: float) -> str:
        """A score as text, with its unit."""

    @abstractmethod
    def gain_db(self, score: float, rival: float) -> float:
        """How much less power a codebook with `score` needs than one with `rival`."""

    @abstractmethod
    def gain_condition(self, settings: CodebookProblem) -> str:
        """Where `gain_db` holds, as the beginning of a sentence."""

    def med_from(self, score: float) -> float | None:
        """The superimposed MED, where the score gives it."""
        return None

    def channel_on(self, link: LinkSettings) -> ScmaChannel:
        """The goal's channel, with the link's law of fading and those of its settings that apply."""
        model = as_scma_channel(self.channel)
        if "link" not in self.parameters:
            return model
        if model.fading.fades:
            law = link.model.fading if isinstance(link.model, ScmaChannel) else link.model
            if not law.fades:
                raise InputError(f"The goal {self.name} needs a link with fading; for AWGN, choose awgn.")
            model = replace(model, fading=law)
        own = {parameter.name for parameter in model.parameters}
        return as_scma_channel(model, **{n: v for n, v in link.model.settings.items() if n in own})

    def beats(self, score: float, rival: float) -> bool:
        return self.sign * score < self.sign * rival - 1e-6

    def is_worse(self, design: Codebook, rival: Codebook, settings: CodebookProblem) -> bool:
        return self.beats(self.score(rival, settings), self.score(design, settings))

    def choose(self, starts: Sequence[Start], settings: CodebookProblem) -> Start:
        lowest = min(start.objective for start in starts)
        return next(start for start in starts if start.objective <= lowest + 1e-9)

    def outcome(self, chosen: Start) -> dict[str, Any]:
        score = {"score": round(self.sign * chosen.objective, 6)} if math.isfinite(chosen.objective) else {}
        return super().outcome(chosen) | score
