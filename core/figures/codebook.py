"""A codebook's main picture: the sums on each resource, the scores, and the powers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.figures.panels import Panels, Spec
from core.figures.points import coordinates, reach_of
from core.figures.scma import add_sums, some_sums
from core.figures.styles import STYLES
from core.methods.joint.results import CodebookTrace
from core.methods.joint.settings import CodebookSettings
from core.model.constellation import ComplexArray

MOST_RESOURCES, MOST_SUMS = 6, 1024
OURS, MAPPING, RECORD, START = (STYLES[number].colour for number in (0, 1, 2, 3))
_MOST_FRAMES, _MOST_MOVING_SUMS = 40, 60_000


class Bar(NamedTuple):
    """One bar of the scores.

    Parameters
    ----------
    name, score, colour : whose score it is, its value in the goal's unit, and its colour.
    """

    name: str
    score: float
    colour: str


def _sums(points: ComplexArray, settings: CodebookSettings) -> list[ComplexArray]:
    return some_sums(points[:MOST_RESOURCES], settings.matrix, MOST_SUMS)


def _add_bar(panels: Panels, panel: int, x: list[float], y: list[float], colour: str, width: float) -> None:
    """A thick line, since Plotly's own bars vanish while frames play."""
    panels.add(panel, x, y, mode="lines", line={"color": colour, "width": width}, hoverinfo="skip")


def _add_bars(panels: Panels, panel: int, bars: Sequence[Bar], settings: CodebookSettings) -> None:
    goal, finite = settings.objective, [bar.score for bar in bars if math.isfinite(bar.score)]
    for row, bar in enumerate(bars):
        _add_bar(panels, panel, [0, bar.score if math.isfinite(bar.score) else 0], [row, row], bar.colour, 7)
        words, height = f"{bar.name}: <b>{goal.describe(bar.score)}</b>", 1 - (row + 0.75) / len(bars)
        panels.note(panel, words, 0, height, xanchor="left", yanchor="bottom", yshift=1, font={"size": 13})
    panels.y(panel).update(range=[len(bars) - 0.75, -0.75], visible=False)
    panels.x(panel).update(range=[0, 1.03 * max(finite, default=1)], showgrid=False)
    panels.label(panel, f"{goal.score_title}, {'larger' if goal.sign < 0 else 'lower'} is better")


def _add_powers(panels: Panels, panel: int, points: ComplexArray) -> None:
    powers = (np.abs(points) ** 2).sum(axis=0).mean(axis=0)
    for user, power in enumerate(powers.tolist(), 1):
        _add_bar(panels, panel, [user, user], [0, power], OURS, min(24, 150 / len(powers)))
    panels.label(panel, "Power of each user", x="User")
    panels.x(panel).update(dtick=1 + len(powers) // 13, range=[0.4, len(powers) + 0.6])
    panels.y(panel).update(range=[0, max(1.25, 1.1 * powers.max())], nticks=4)


def _add_steps(
    panels: Panels, panel: int, trace: CodebookTrace, rivals: Sequence[Bar], settings: CodebookSettings
) -> None:
    """The score by step, and a marker that the frames move along it."""
    steps, scores = list(range(len(trace))), trace.score.tolist()
    hover = "Step %{x}: %{y:.4f}<extra></extra>"
    for bar in (bar for bar in rivals if math.isfinite(bar.score)):
        line = {"color": bar.colour, "dash": "dash", "width": 2}
        panels.add(
            panel, [0, steps[-1]], [bar.score] * 2, mode="lines", line=line, hoverinfo="text", text=bar.name
        )
    panels.add(panel, steps, scores, mode="lines", line={"color": OURS, "width": 3}, hovertemplate=hover)
    panels.add(
        panel, steps[-1:], scores[-1:], marker={"color": OURS, "size": 12}, hoverinfo="skip", cliponaxis=False
    )
    panels.label(panel, "During the search", x="Step of the best start")
    panels.y(panel).update(nticks=5)


def overview(
    settings: CodebookSettings, points: ComplexArray, bars: Sequence[Bar], trace: CodebookTrace | None = None
) -> Panels:
    """With the `trace` of a search, the figure has frames in which the sums move as they did."""
    sums, moving = _sums(points, settings), trace if trace and len(trace) > 1 else None
    panels = Panels([len(sums), 3 if moving else 2], [140, 100], gap=0.05)
    add_sums(panels, 0, sums, OURS, reach_of(*sums), "Sums on")
    _add_bars(panels, len(sums), bars, settings)
    _add_powers(panels, panels.count - 1, points)
    if moving:
        _add_steps(panels, len(sums) + 1, moving, bars[1:], settings)
        count = min(len(moving), _MOST_FRAMES, max(4, _MOST_MOVING_SUMS // sum(map(len, sums))))
        # Plotly clears a panel whose traces a frame leaves out, so the others are listed with no change.
        unchanged = [Spec()] * (len(panels.data) - len(sums) - 1)
        for step in np.rint(np.linspace(0, 1, count) ** 1.5 * (len(moving) - 1)).astype(int).tolist():
            moved = map(coordinates, _sums(moving.points[step], settings))
            data = [*moved, *unchanged, {"x": [step], "y": [moving.score[step]]}]
            panels.frames.append({"name": str(len(panels.frames)), "data": data})
    return panels


def beside_mapping(settings: CodebookSettings, points: ComplexArray, mapped: ComplexArray) -> Panels:
    """This codebook's sums above those of the paper's mapping, on common axes."""
    ours, theirs = _sums(points, settings), _sums(mapped, settings)
    panels, reach = Panels([len(ours)] * 2, 130, gap=0.05), reach_of(*ours, *theirs)
    add_sums(panels, 0, ours, OURS, reach, "Joint,")
    add_sums(panels, len(ours), theirs, MAPPING, reach, "Mapping,")
    return panels
