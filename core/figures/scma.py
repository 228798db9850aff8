"""Figures of an SCMA system."""

from collections.abc import Sequence

import numpy as np

from core.figures.panels import Panels, grid
from core.figures.points import add_points, coordinates, reach_of
from core.figures.styles import GREY, Style, numbered
from core.links.scma import superimposed_points
from core.model.constellation import Codebook, ComplexArray
from core.model.graph import Graph

MOST_PANELS = 12
MOST_SUMS = 4096


def add_factor_graph(panels: Panels, panel: int, graph: Graph) -> None:
    """Users above, resources below."""
    resources, users = ((np.arange(count) + 0.5) / count for count in graph.shape)
    size = min(38, 700 // max(graph.shape))
    for user, x in enumerate(users):
        xs = [end for resource in np.flatnonzero(graph[:, user]) for end in (x, resources[resource], None)]
        line = {"color": numbered(user).colour, "width": 3}
        panels.add(panel, xs, [1, 0, None] * (len(xs) // 3), mode="lines", line=line, hoverinfo="skip")
    colours = [numbered(user).colour for user in range(len(users))]
    for places, y, symbol, colour, word in (
        (users, 1, "circle", colours, "User"),
        (resources, 0, "square", GREY, "Resource"),
    ):
        names = [f"{word} {n + 1}" if len(places) <= 10 else str(n + 1) for n in range(len(places))]
        panels.add(
            panel,
            places.tolist(),
            [y] * len(places),
            mode="markers+text" if len(places) <= 32 else "markers",
            text=names,
            textposition="top center" if y else "bottom center",
            hoverinfo="text",
            cliponaxis=False,
            marker={"symbol": symbol, "size": max(4, size), "color": colour, "opacity": 1},
        )
    panels.hide(panel)
    panels.x(panel)["range"], panels.y(panel)["range"] = [0, 1], [-0.15, 1.15]


def factor_graph(graph: Graph) -> Panels:
    panels = Panels([1], 210)
    add_factor_graph(panels, 0, graph)
    return panels


def user_codebooks(codebook: Codebook, first: int = 0) -> Panels:
    """A column for each of six users from `first` on, and a row for each of the user's first resources."""
    users = range(first, min(first + 6, codebook.users))
    depth = min(4, int(codebook.graph.sum(axis=0).max()))
    panels = Panels([len(users)] * depth, 125, gap=0.04)
    reach, labels = 1.25 * reach_of(codebook.unit), "index" if codebook.m <= 8 else ""
    for column, user in enumerate(users):
        resources = np.flatnonzero(codebook.graph[:, user])
        for row in range(depth):
            panel = row * len(users) + column
            if row >= len(resources):
                panels.hide(panel)
                continue
            points, style = codebook.unit[resources[row], :, user], Style(numbered(user).colour, "circle")
            add_points(panels, panel, points, style, reach, labels)["marker"]["size"] -= 3
            panels.label(panel, f"User {user + 1}, resource {resources[row] + 1}")
            panels.x(panel)["showticklabels"] = panels.y(panel)["showticklabels"] = False
    return panels


def some_sums(points: ComplexArray, graph: Graph, most: int) -> list[ComplexArray]:
    """The sums on each resource of (N, M, J) points, or a fixed sample where there are more than `most`."""
    sums = (superimposed_points(points, graph, resource) for resource in range(len(points)))
    return [np.random.default_rng(0).permutation(own)[:most].round(3) for own in sums]


def add_sums(
    panels: Panels, first: int, sums: Sequence[ComplexArray], colour: str, reach: float, whose: str
) -> None:
    for resource, points in enumerate(sums):
        size = 6 if len(points) <= 64 else 3 if len(points) <= 512 else 2
        marker = {"color": colour, "size": size, "opacity": 0.7}
        panels.add(first + resource, marker=marker, hoverinfo="skip", **coordinates(points))
        panels.square(first + resource, reach)
        panels.label(first + resource, f"{whose} resource {resource + 1}")


def superimposed(codebook: Codebook, style: Style) -> Panels:
    sums = some_sums(codebook.unit[:MOST_PANELS], codebook.graph, MOST_SUMS)
    panels = Panels(grid(len(sums)), 210, gap=0.05)
    add_sums(panels, 0, sums, style.colour, reach_of(*sums), "Sums on")
    panels.hide(*range(len(sums), panels.count))
    return panels
