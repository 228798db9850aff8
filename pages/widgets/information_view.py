"""The information that designs carry, as Compare and SCMA show it."""

import math
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from threading import Event
from typing import Any

import pandas as pd
import streamlit as st

from core.analysis.information import ebn0_for_rate, gaussian_ebn0_for_rate
from core.figures.error_rates import add_key, add_line, line_look
from core.figures.panels import Panels
from core.figures.styles import GREY
from core.links.information import FRAMES, link_information
from core.links.links import Link, SingleUserLink
from core.reports.report import Report
from core.studies.gains import Decibels
from core.studies.ranking.needs import aim
from pages.figures.plot import draw
from pages.shell import jobs
from pages.widgets.downloads import download_report
from pages.widgets.scene import Row, Scene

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


def _by_mi(link: SingleUserLink, rate: float, _: Event) -> float:
    return ebn0_for_rate(link.design, rate, link.model, bitwise=False)


def _rows(link: Link, values: Mapping[Any, Any]) -> list[dict[str, Any]]:
    return [*filter(None, (values.get(("information", link.key, value)) for value in _values(link)))]


def _figure(scene: Scene, values: Mapping[Any, Any], rate: float) -> Panels:
    panels, limits = Panels([len(scene.links)], 235, legend=True, gap=0.1), list[tuple[int, Any, Any]]()
    for panel, links in enumerate(scene.sent):
        sizes: dict[tuple[int, ...], tuple[int, Any, Any]] = {}
        for link, style in zip(links, scene.styles.values(), strict=True):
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
    add_key(panels)
    return panels


def show_information(scene: Scene) -> None:
    """MI and GMI beside the Gaussian limit, and the Eb/N0 that an ideal code of the chosen rate needs."""
    rate, links = scene.link.code_rate or _USUAL_RATE, [link for row in scene.sent for link in row]
    needs = replace(scene.needs, links=[link.replace(code_rate=rate) for link in scene.links])
    points = sorted(((value, link) for link in links for value in _values(link)), key=lambda pair: pair[0])
    tasks = needs.tasks | {
        ("information", link.key, at): partial(_information, link, at) for at, link in points
    }
    if not scene.system:
        tasks |= {("mi", link.key, rate): partial(_by_mi, link, rate) for link in links}
    seconds = needs.seconds + sum(FRAMES * link.seconds_per_frame for _, link in points)
    job, (k, m, *_) = jobs.start_each("information", tasks, seconds), links[0].points.shape

    columns: dict[str, Row] = {}

    def view() -> None:
        by_gmi, least = needs.rows(job.progress), []
        for place, row, sent in zip(scene.places, by_gmi, scene.sent, strict=True):
            columns[f"I{place[1:]}, by GMI"] = row
            if not scene.system:
                by_mi = (job.progress.get(("mi", link.key, rate)) for link in sent)
                columns[f"I{place[1:]}, by MI"] = [None if db is None else Decibels(db) for db in by_mi]
                least.append(f"{Decibels(gaussian_ebn0_for_rate(k, m, rate, sent[0].model))} {place}")
        sentence = scene.headline(by_gmi, aim(needs.links[-1], scene.target))
        st.markdown(sentence or "The gains will appear here when they are computed.")
        scene.show_table(
            f"Eb/N0 needed at code rate {rate:.3g}",
            {title: scene.gains(row) for title, row in columns.items()},
        )
        draw(_figure(scene, job.progress, rate), "Information", origin=scene.origin)
        limit = (
            f" At the first design's size, the Gaussian limit needs {' and '.join(least)}." if least else ""
        )
        st.caption(
            f"{_SCMA if scene.system else _ONE_USER} The dotted line is what the code carries. The table "
            f"counts energy per information bit, so its values lie {-10 * math.log10(rate):.2f} dB above "
            f"the crossings.{limit}"
        )

    job.watch_each("Computing the information that each design carries…", view)
    about = [({"design": a.design.name, "channel": a.model.label}, _rows(a, job.progress)) for a in links]
    if job.done and (rows := [head | row for head, own in about for row in own]):
        table, note = pd.DataFrame(rows).dropna(axis=1), f"Eb/N0 is for an ideal code of rate {rate:.3g}."
        report = Report("Information", table, scene.numbers(columns), origin=scene.origin, note=note)
        download_report(lambda: report, "information")
