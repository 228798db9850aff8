"""One combination of a sweep's settings."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

from core.channels import LinkSettings
from core.files.design_json import from_document
from core.methods import baselines
from core.methods.catalogue import METHODS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.model.constellation import Design
from core.model.graph import Graph
from core.model.parameters import Parameter

JOINT = "joint"
"""The method of a case in which all users of an SCMA codebook are designed together, for its goal."""

OWN = "own"
"""The method of a case whose design the user gave."""

_TAKEN_HEADINGS = ("Run", "Method", "K", "M", "λ", "Graph", "Seed")


def heading_of(own: Parameter) -> str:
    """The heading of a link's parameter. It never takes one of the design's, as a channel's m would."""
    return f"Link {own.name}" if own.title in _TAKEN_HEADINGS else own.title


def method_titles() -> dict[str, str]:
    """What can make a row's constellation: the design methods, and then the baselines."""
    return {name: method.title for name, method in METHODS.items()} | baselines.TITLES


def takes(method: str, parameter: str) -> bool:
    """
    >>> takes("cccp", "lam"), takes("beko", "lam"), takes("star-qam", "lam")
    (True, False, False)
    """
    return method in METHODS and parameter in METHODS[method].parameters


def named_graph(graph: Any) -> tuple[str, Graph]:
    """The text that a sweep stores for a graph given by its name or its matrix, and the matrix."""
    settings = CodebookSettings(graph=graph, m=2)
    return settings.graph, settings.matrix


@lru_cache(maxsize=256)
def own_design(text: str) -> Design:
    """A design of the user's. A plan holds it as the text of its file, which is equal in any process."""
    return from_document(json.loads(text))


class Case(NamedTuple):
    """All that differs between a sweep's runs, except the seed. A setting that does not apply is None.

    Parameters
    ----------
    method, lam, goal : what makes the design: a method's name with its λ, or `JOINT` and a goal's name.
    k, m : its size.
    graph : the factor graph of an SCMA system.
    link, given : its link, and each parameter of that which the sweep sets, with its value.
    own : for the method `OWN`, the text that `own_design` reads.

    >>> str(Case("cccp", 2, 16, 0.5, graph="4x6"))
    'CCCP (2,16) λ=0.5, graph 4x6'
    """

    method: str
    k: int
    m: int
    lam: float | None = None
    goal: str | None = None
    graph: str | None = None
    link: LinkSettings = LinkSettings()
    given: tuple[tuple[Parameter, Any], ...] = ()
    own: str = ""

    @property
    def title(self) -> str:
        if self.own:
            return own_design(self.own).name
        return GOALS[self.goal].title if self.goal else method_titles()[self.method]

    @property
    def maker(self) -> str:
        return self.title if self.lam is None else f"{self.title}, λ = {self.lam:g}"

    @property
    def place(self) -> dict[str, Any]:
        """The settings that apply, by their headings."""
        place = {"Method": self.title, "K": self.k, "M": self.m, "λ": self.lam, "Graph": self.graph}
        place |= {heading_of(own): value for own, value in self.given}
        return {heading: value for heading, value in place.items() if value is not None}

    def __str__(self) -> str:
        name = f"{self.title} ({self.k},{self.m})" + ("" if self.lam is None else f" λ={self.lam:g}")
        graph = [f"graph {self.graph}"] if self.graph else []
        return ", ".join([name, *graph, *(own.words(value) for own, value in self.given)])


def value_text(value: Any) -> str:
    """
    >>> value_text(2.0), value_text(2 / 3), value_text("4x6")
    ('2', '0.6666666667', '4x6')
    """
    return value if isinstance(value, str) else f"{value:.10g}"
