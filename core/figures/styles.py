"""One colour and one marker for each design, on every page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from core.model.constellation import Design
from core.studies.comparison import made_by
from core.studies.lambda_curve import Region


class Style(NamedTuple):
    """How a design is drawn.

    Parameters
    ----------
    colour : as in CSS.
    symbol : Plotly's name for the marker.
    """

    colour: str
    symbol: str

    def marker(self, size: float, hollow: bool = False) -> dict[str, Any]:
        look = {"color": self.colour, "symbol": self.symbol, "size": size}
        return look | {"symbol": f"{self.symbol}-open", "line": {"width": 2}} if hollow else look


# After Okabe and Ito's palette for colour-blind readers; each shows on white and on black.
STYLES = (
    Style("#1F83C4", "circle"),
    Style("#E69F00", "diamond"),
    Style("#009E73", "square"),
    Style("#CC79A7", "triangle-up"),
    Style("#D55E00", "star"),
    Style("#56B4E9", "cross"),
    Style("#8A8A8A", "triangle-down"),
    Style("#A89F1F", "x"),
)
GREY = "#8A8A8A"
FAINT = "rgba(138,138,138,0.35)"
REGION_COLOURS = {Region.FREE: "#009E73", Region.TRADE: "#8E6BD8", Region.RUNAWAY: "#C9484D"}
REGION_NAMES = {Region.FREE: "free gain", Region.TRADE: "trade", Region.RUNAWAY: "runaway"}
_USUAL = {"cccp": 0, "beko": 1, "mpd": 2, "ber": 3, "med": 4, "star-qam": 5, "chen": 6, "gmi": 5, "qam": 7}
METHOD_STYLES = defaultdict(lambda: STYLES[-1], {name: STYLES[index] for name, index in _USUAL.items()})
RING = {"symbol": "circle-open", "size": 28, "color": GREY, "line": {"width": 3}}


def numbered(number: int) -> Style:
    """For a user or a dimension; when the colours come round again, the markers differ."""
    turn, place = divmod(number, len(STYLES))
    return Style(STYLES[place].colour, STYLES[(place + turn) % len(STYLES)].symbol)


def choose_styles(designs: Sequence[Design], given: dict[str, int] | None = None) -> list[Style]:
    """A design takes its method's usual style and keeps it, unless a design shown with it has that one.

    `given` remembers the choices from one call to the next.
    """
    given = {} if given is None else given
    taken: dict[str, int] = {}

    def wish(design: Design) -> int | None:
        return given.get(design.name, _USUAL.get(made_by(design)))

    for design in sorted(designs, key=lambda d: (d.name not in given, wish(d) is None)):
        free = [
            i for i in (wish(design), 2, 3, 4, 5, 7, 6, 0, 1) if i is not None and i not in taken.values()
        ]
        taken.setdefault(design.name, free[0] if free else 0)
    given.update(taken)
    for name in list(given)[:-500]:
        del given[name]
    return [STYLES[given[design.name]] for design in designs]
