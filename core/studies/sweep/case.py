"""One combination of a sweep's settings."""

from typing import Any, NamedTuple

from core.methods import baselines
from core.methods.catalogue import METHODS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import CodebookSettings
from core.model.graph import Graph

JOINT = "joint"
"""The method of a case in which all users of an SCMA codebook are designed together, for its goal."""

AXES = {
    "Method": "title",
    "K": "k",
    "M": "m",
    "λ": "lam",
    "Graph": "graph",
    "Rice factor": "rice_factor",
    "Antennas": "antennas",
    "Code rate": "code_rate",
}
"""The settings that a sweep can vary: each one's heading, and its attribute of `Case`."""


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


class Case(NamedTuple):
    """All that differs between a sweep's runs, except the seed. A setting that does not apply is None.

    >>> str(Case("cccp", 2, 16, 0.5, antennas=2))
    'CCCP (2,16) λ=0.5, antennas 2'
    """

    method: str
    k: int
    m: int
    lam: float | None = None
    goal: str | None = None
    graph: str | None = None
    rice_factor: float | None = None
    antennas: int | None = None
    code_rate: float | None = None

    @property
    def title(self) -> str:
        return GOALS[self.goal].title if self.goal else method_titles()[self.method]

    @property
    def place(self) -> dict[str, Any]:
        """The settings that apply, by their headings."""
        return {axis: value for axis, name in AXES.items() if (value := getattr(self, name)) is not None}

    def __str__(self) -> str:
        own = f"{self.title} ({self.k},{self.m})" + ("" if self.lam is None else f" λ={self.lam:g}")
        link = [f"{axis.lower()} {value_text(v)}" for axis, v in self.place.items() if axis in list(AXES)[4:]]
        return ", ".join([own, *link]).replace("rice", "Rice")


def value_text(value: Any) -> str:
    """
    >>> value_text(2.0), value_text(2 / 3), value_text("4x6")
    ('2', '0.6666666667', '4x6')
    """
    return value if isinstance(value, str) else f"{value:.10g}"
