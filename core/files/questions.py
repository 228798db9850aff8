"""Questions about a file, each with the readings that it could mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.files.options import OPTIONS, Reading, ReadOptions
from core.model.constellation import Codebook, Design
from core.model.errors import InputError

_LONGEST_LIST = 560


@dataclass(frozen=True)
class Possibility:
    """One way to read a file.

    Parameters
    ----------
    answers, titles : the `ReadOptions` fields that choose it, and what each means.
    design : what it gives, once it has been tried.
    """

    answers: Mapping[str, Any]
    titles: tuple[str, ...]
    design: Design | None = None

    @property
    def size(self) -> str:
        if isinstance(self.design, Codebook):
            book, k = self.design, self.design.graph.sum(axis=0).max()
            return f"K = {k}, M = {book.m}, {book.users} users on {book.resources} resources"
        return f"K = {self.design.k}, M = {self.design.m}" if self.design else ""

    def __str__(self) -> str:
        """As the command line takes it, with what the flags do not say themselves."""
        flags = " ".join(f"{OPTIONS[name].flag} {_word(value)}" for name, value in self.answers.items())
        named = ("k", "variable", "label_variable", "column", "orientation", "users")
        meanings = [
            title[0].lower() + title[1:]
            for name, title in zip(self.answers, self.titles, strict=True)
            if name not in named
        ]
        details = "; ".join(filter(None, [*meanings, self.size]))
        return f"{flags} ({details})" if details else flags


def _word(value: Any) -> str:
    word = " ".join(str(value).split())[:60]
    return f'"{word}"' if any(sign in word for sign in " ()[]{};&|<>*") else word


class AmbiguousFile(InputError):
    """The file can be read in several ways. `readings` lists those that give a design, with their options.

    Parameters
    ----------
    cause, question : what is unclear, and what the user is asked.
    option, choices : the `ReadOptions` field that answers, and the title of each of its values.
    others : ways that another option chooses.
    settled_by_trial : whether the question is dropped if only one way gives a design.
    """

    def __init__(
        self,
        cause: str,
        option: str,
        question: str,
        choices: Mapping[Any, str],
        others: Sequence[Possibility] = (),
        settled_by_trial: bool = False,
    ) -> None:
        super().__init__(cause, option, question, dict(choices))
        self.cause, self.option, self.choices = cause, option, dict(choices)
        self.question, self.settled_by_trial = f"{cause}. {question}", settled_by_trial
        self.readings = [*(Possibility({option: v}, (title,)) for v, title in choices.items()), *others]

    def __str__(self) -> str:
        ways = [str(reading) for reading in self.readings]
        while len(ways) > 1 and sum(map(len, ways)) > _LONGEST_LIST:
            ways.pop()
        if more := len(self.readings) - len(ways):
            ways.append(f"{more:,} more")
        return f"{self.cause}, so choose with {' or '.join(filter(None, [', '.join(ways[:-1]), ways[-1]]))}."


def ask(
    cause: str, option: str, question: str, *values: str, settled_by_trial: bool = False
) -> AmbiguousFile:
    """The question about an option with fixed choices: all of them, or just `values`."""
    titles = OPTIONS[option].choices
    choices = {value: titles[value] for value in values or titles}
    return AmbiguousFile(cause, option, question, choices, settled_by_trial=settled_by_trial)


def offer(option: str, *values: str) -> list[Possibility]:
    """Fixed choices of an option, as further ways to answer a question."""
    return [Possibility({option: value}, (OPTIONS[option].choices[value],)) for value in values]


def try_readings(
    question: AmbiguousFile, read: Callable[[ReadOptions], Reading], options: ReadOptions, tries: int
) -> list[Possibility]:
    """The answers that give different designs, with further questions answered in every way too.

    Answers that are left after `tries` readings are listed without their design.
    """
    waiting: list[tuple[tuple[int, ...], Possibility]] = [
        ((place,), way) for place, way in enumerate(question.readings)
    ]
    tried = []
    for count, (place, way) in enumerate(waiting):  # the list grows, so first answers come before follow-ups
        try:
            design = read(replace(options, **way.answers)).design if count < tries else None
            tried.append((place, replace(way, design=design)))
        except AmbiguousFile as further:
            waiting += [
                ((*place, n), Possibility({**way.answers, **step.answers}, way.titles + step.titles))
                for n, step in enumerate(further.readings)
                if not step.answers.keys() & way.answers.keys()
            ]
        except InputError:
            continue
    found: list[Possibility] = []
    for _, way in sorted(tried, key=lambda entry: entry[0]):
        known = [other.design.points for other in found if other.design]
        if not (way.design and any(np.array_equal(way.design.points, points) for points in known)):
            found.append(way)
    return found
