"""The information that designs carry, as Error rate and SCMA show it."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from threading import Event
from typing import Any

import pandas as pd
import streamlit as st

from core.analysis.information import ebn0_for_rate, gaussian_ebn0_for_rate
from core.figures.error_rates import add_line, line_look
from core.figures.panels import Panels
from core.figures.styles import GREY
from core.links.information import FRAMES, link_ebn0_for_rate, link_information
from core.links.links import Link, SingleUserLink
from pages.figures.plot import draw
from pages.shell.text import decibels
from pages.widgets.background import Values
from pages.widgets.downloads import download_table
from pages.widgets.scene import Scene, show_headline, where
from pages.widgets.tables import show_needed

_USUAL_RATE = 0.5
_ONE_USER = (
    "Lines with markers are the GMI, which a binary code such as 5G's can reach. Thin lines are the mutual "
    "information (MI), which no code can exceed with these points. The Gaussian limit holds for any points."
)
_SCMA = (
    "The GMI is what a binary code can carry for each user when it decodes the MPA's output. The Gaussian "
    "limit is a user's share of what Gaussian signals of the same powers could carry on the same resources."
)


def _values(link: Link) -> list[float]:
    shift = round(10 * math.log10(link.model.antennas))
    return [2.5 * step - shift for step in range(-4, 9 if link.fading.fades or link.users > 1 else 7)]


def _information(link: Link, ebn0_db: float, cancel: Event) -> dict[str, Any]:
    return asdict(link_information(link, ebn0_db, cancel=cancel))


def _needed(link: Link, rate: float, cancel: Event) -> list[float]:
    """The Eb/N0 at which the GMI carries the code; for one user, the MI and the Gaussian limit too."""
    needed = [link_ebn0_for_rate(link, rate, cancel=cancel)]
    if isinstance(link, SingleUserLink):
        design = link.constellation
        needed.append(ebn0_for_rate(design, rate, link.model, bitwise=False))
        needed.append(gaussian_ebn0_for_rate(design.k, design.m, rate, link.model))
    return needed


def _rows(link: Link, values: Values) -> list[dict[str, Any]]:
    return [*filter(None, (values.get(("information", link.key, value)) for value in _values(link)))]


def _figure(scene: Scene, values: Values, rate: float) -> Panels:
    panels, limits = Panels([len(scene.links)], 235, legend=True, gap=0.1), list[tuple[int, Any, Any]]()
    for panel, links in enumerate(scene.links):
        sizes: dict[tuple[int, ...], tuple[int, Any, Any]] = {}
        for link, style in zip(links, scene.styles, strict=True):
            name, rows = link.design.name, _rows(link, values)
            x, mi, gmi, limit = (
                [row[key] for row in rows] for key in ("ebn0_db", "mi", "gmi", "gaussian_limit")
            )
            if link.users == 1:
                add_line(panels, panel, x, mi, name, style, "Mutual information", faint=True)
            look = line_look(panels, name, style) | {
                "hovertemplate": "GMI at %{x} dB: %{y:.2f}<extra></extra>"
            }
            panels.add(panel, x or [None], gmi or [None], mode="lines+markers", showlegend=panel == 0, **look)
            sizes.setdefault(link.design.points.shape, (panel, x, limit))
        limits += sizes.values()
        bits = math.log2(max(link.design.m for link in links))
        panels.label(panel, links[0].model.label, "Eb/N0 of the uncoded link (dB)", "Bits per symbol")
        panels.x(panel).update(
            range=[_values(links[0])[0] - 0.7, _values(links[0])[-1] + 0.7], zeroline=False
        )
        panels.y(panel)["range"] = [0, 1.15 * bits]
        panels.level(panel, rate * bits)
    for number, (panel, x, limit) in enumerate(limits):
        look = {"name": "Gaussian limit", "legendgroup": "limit", "showlegend": number == 0, "opacity": 0.45}
        panels.add(panel, x, limit, mode="lines", line={"color": GREY, "width": 5, "shape": "spline"}, **look)
    return panels


def show_information(scene: Scene) -> None:
    """MI and GMI beside the Gaussian limit, and the Eb/N0 that an ideal code of the chosen rate needs."""
    rate, links = scene.code_rate or _USUAL_RATE, [link for row in scene.links for link in row]
    tasks: dict[Any, Any] = {("needed", link.key, rate): partial(_needed, link, rate) for link in links}
    points = sorted(((value, link) for link in links for value in _values(link)), key=lambda pair: pair[0])
    tasks = {("information", link.key, at): partial(_information, link, at) for at, link in points} | tasks
    seconds = sum(FRAMES * link.seconds_per_frame for _, link in points)
    values = Values(f"{scene.slot}:information", tasks, seconds)
    kinds = ("GMI", "MI") if links[0].users == 1 else ("GMI",)

    def view() -> None:
        found = {
            where(row[0].model): [values.get(("needed", a.key, rate)) for a in row] for row in scene.links
        }
        columns: dict[str, Sequence[float | None]] = {
            f"{place[0].upper()}{place[1:]}, by {kind}": [needs and needs[number] for needs in row]
            for place, row in found.items()
            for number, kind in enumerate(kinds)
        }
        by_gmi = {place: [needs and needs[0] for needs in row] for place, row in found.items()}
        lead = f"With an ideal binary code of rate {rate:.3g}"
        show_headline(scene, by_gmi, lead, f"{lead}, the gains will appear here when they are computed.")
        draw(_figure(scene, values, rate), "Information")
        show_needed(scene.names, scene.reference, columns, f"Eb/N0 needed at code rate {rate:.3g}")
        least = [
            f"{decibels(row[0][2])} {place}" for place, row in found.items() if row[0] and len(row[0]) > 2
        ]
        st.caption(
            f"{_ONE_USER if len(kinds) > 1 else _SCMA} The dotted line is what the code carries. The table "
            f"counts energy per information bit, so its values lie {-10 * math.log10(rate):.2f} dB above "
            "the crossings."
            + bool(least)
            * f" At the first design's size, the Gaussian limit needs {' and '.join(least)}."
        )

    values.watch("Computing the information that each design carries…", view)
    about = [({"design": a.design.name, "channel": a.model.label}, _rows(a, values)) for a in links]
    if not values.pending and (rows := [head | row for head, own in about for row in own]):
        download_table(pd.DataFrame(rows).dropna(axis=1), "Information", f"{scene.slot}:information")
