"""The pictures of the lessons."""

import numpy as np

from core.analysis.metrics import closest_pairs
from core.model.constellation import ComplexArray, FloatArray, IntArray, bit_labels
from core.model.graph import Graph
from core.studies.lessons import NoiseCloud, linearised_limit
from pages.parts.plot import Panels
from pages.parts.point_figures import add_points, reach_of
from pages.parts.scma_figures import add_factor_graph
from pages.parts.styles import FAINT, GREY, STYLES

_BLUE, _ORANGE, _RED = STYLES[0].colour, STYLES[1].colour, STYLES[4].colour


def _add(panels: Panels, panel: int, points: ComplexArray, **trace: object) -> None:
    panels.add(panel, points.real.round(4).tolist(), points.imag.round(4).tolist(), hoverinfo="skip", **trace)


def noise(cloud: NoiseCloud) -> Panels:
    panels = Panels([1], 250, legend=True)
    named = {"showlegend": True}
    _add(
        panels,
        0,
        cloud.received[~cloud.wrong],
        marker={"color": _BLUE, "size": 4, "opacity": 0.45},
        name="Received",
        **named,
    )
    _add(
        panels,
        0,
        cloud.received[cloud.wrong],
        marker={"color": _RED, "size": 8, "symbol": "x"},
        name="Taken for another point",
        **named,
    )
    _add(
        panels,
        0,
        cloud.design.unit[0],
        marker={"color": _ORANGE, "size": 13, "line": {"color": "black", "width": 1.5}},
        name="Sent",
        **named,
    )
    panels.square(0, 1.5)
    panels.x(0).update(range=[-2.4, 2.4], zerolinecolor=GREY, zerolinewidth=2)
    panels.y(0).update(zerolinecolor=GREY, zerolinewidth=2)
    panels.label(0, x="The two grey lines are the receiver's borders")
    return panels


def fading(sent: ComplexArray, received: ComplexArray) -> Panels:
    panels = Panels([2], 280, gap=0.1)
    for panel, (title, points) in enumerate((("Sent", sent), ("After the fade", received))):
        look = {
            "color": [style.colour for style in STYLES[:4]],
            "symbol": [style.symbol for style in STYLES[:4]],
        }
        places = ["top center" if point.real > 0 else "bottom center" for point in sent[1]]
        _add(
            panels,
            panel,
            points[0].real + 1j * points[1].real,
            mode="markers+text",
            text=bit_labels(4),
            textposition=places,
            marker=look | {"size": 20, "opacity": 0.8},
        )
        panels.square(panel, 1.3)
        panels.label(panel, title, "Channel 1", "Channel 2")
    return panels


def cccp_step(before: ComplexArray, after: ComplexArray, stage: int) -> Panels:
    """Stage 0 shows the disc round one point of the closest pair, 1 adds the straight edge, 2 the move."""
    panels, reach = Panels([1], 290), 1.1 + float(np.abs(before).max())  # room for the disc
    a, b = closest_pairs(before[None].round(3))[0]
    _add(
        panels,
        0,
        before[a] + np.exp(2j * np.pi * np.linspace(0, 1, 80)),
        mode="lines",
        fill="toself",
        fillcolor="rgba(213,94,0,0.25)",
        line={"color": _RED},
    )
    if stage:
        place, outward = linearised_limit(complex(before[b]), complex(before[a]))
        corners = place + outward * 30 * np.array([1j, -1j, -1 - 1j, -1 + 1j, 1j])
        _add(
            panels,
            0,
            corners,
            mode="lines",
            fill="toself",
            fillcolor="rgba(138,138,138,0.2)",
            line={"color": GREY, "width": 3},
        )
    if stage == 2:
        for start, end in zip(before, after, strict=True):
            _add(panels, 0, np.array([start, end]), mode="lines", line={"color": _ORANGE, "width": 3})
        _add(panels, 0, after, marker={"color": _ORANGE, "size": 14, "symbol": "diamond"})
    names = [{a: "<b>A</b>", b: "<b>B</b>"}.get(index, "") for index in range(len(before))]
    _add(
        panels,
        0,
        before,
        mode="markers+text",
        text=names,
        textposition="top center",
        textfont={"size": 18},
        marker={"color": _BLUE, "size": 14},
    )
    panels.square(0, reach)
    panels.x(0)["range"] = [-1.6 * reach, 1.6 * reach]
    return panels


def weight(points: ComplexArray, scales: FloatArray, objective: FloatArray, runaway: bool) -> Panels:
    panels = Panels([3], 260)
    for panel, row in enumerate(points):
        add_points(panels, panel, row, STYLES[0], reach_of(points))
        panels.label(panel, f"Dimension {panel + 1}")
    colour = _RED if runaway else _BLUE
    panels.add(
        2,
        scales.tolist(),
        objective.tolist(),
        mode="lines",
        line={"color": colour, "width": 3},
        hoverinfo="skip",
    )
    panels.add(2, [scales[0]], [objective[0]], marker={"color": colour, "size": 13}, hoverinfo="skip")
    panels.label(
        2,
        "It runs away" if runaway else "It rests at the smallest size",
        "Size, times the smallest allowed",
        "t − λη",
    )
    return panels


def beliefs(graph: Graph, posteriors: FloatArray, sent: IntArray) -> Panels:
    """The graph, and above each user the belief in each codeword; the one truly sent has the user's
    colour.
    """
    users, m = posteriors.shape
    panels = Panels([users, 1], [130, 130], gap=0.04)
    panels.layout["height"] -= 45
    for user, belief in enumerate(posteriors):
        colours = [STYLES[user].colour if word == sent[user] else FAINT for word in range(m)]
        bars = panels.add(
            user,
            bit_labels(m),
            belief.tolist(),
            type="bar",
            marker={"color": colours},
            hovertemplate="%{y:.0%}<extra></extra>",
        )
        del bars["mode"]
        panels.x(user)["type"] = "category"
        panels.y(user).update(
            range=[0, 1], tickformat=".0%", dtick=0.5, showticklabels=user == 0, domain=[0.6, 1]
        )
        panels.label(user, f"sent {bit_labels(m)[sent[user]]}", y="" if user else "Belief")
    add_factor_graph(panels, users, graph)
    panels.y(users)["domain"] = [0, 0.42]
    return panels
