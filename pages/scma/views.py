"""The tabs of the SCMA page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd
import streamlit as st

from core.links.curves import BerCurve, BerSettings
from core.links.links import ScmaLink
from core.links.scma import signature_matrix, superimposed_med
from core.model.constellation import Codebook, Constellation, Design
from core.studies.comparison import needed_db
from pages.figures.error_rates import READING, add_curve, against_iterations, ber_axes, lowest_shown, per_user
from pages.figures.plot import Panels, draw
from pages.figures.scma import MOST_PANELS, MOST_SUMS, factor_graph, superimposed, user_codebooks
from pages.figures.styles import Style
from pages.shell.text import figure
from pages.terms import TERMS
from pages.widgets import simulation
from pages.widgets.downloads import download_design, download_table
from pages.widgets.tables import show_needed, show_table

ITERATIONS = (1, 2, 3, 4, 6, 8, 10)
_separation = lru_cache(maxsize=32)(superimposed_med)


def error_rate(
    links: Sequence[ScmaLink], styles: Sequence[Style], settings: BerSettings, target: float, reference: str
) -> None:
    def view(curves: Sequence[BerCurve]) -> None:
        panels = Panels([1], 270, legend=True)
        own: list[BerCurve | None] = [*curves] or [None] * len(links)
        for link, style, curve in zip(links, styles, own, strict=True):
            add_curve(panels, 0, curve, link.design.name, style, joined=True, legend=True)
        ber_axes(panels, 0, "", settings.ebn0_db, lowest_shown(curves, target))
        draw(panels, "SCMA bit error rate")
        st.caption(READING)
        simulation.needed_heading(target)
        alone = "awgn" if links[0].channel == "awgn" else "rayleigh"
        needed: dict[str, Sequence[float | None]] = {
            "Simulated": [simulation.crossing(curve, target) for curve in own],
            "One user alone, by the bound": [needed_db(link.design, target, alone) for link in links],
        }
        show_needed([link.design.name for link in links], reference, needed)

    if curves := simulation.run("scma", [(links, settings)], view):
        download_table(simulation.points_frame(curves), "SCMA error rate", "scma")


def each_user(links: Sequence[ScmaLink], number: int, settings: BerSettings) -> None:
    def view(curves: Sequence[BerCurve]) -> None:
        if curves:
            draw(per_user(curves[number]), "Bit error rate of each user")
            st.caption(
                "Each user has only a share of the errors, so the low points scatter; Run longer "
                "steadies them."
            )

    simulation.run("scma", [(links, settings)], view)


def iterations(link: ScmaLink, style: Style, settings: BerSettings) -> None:
    values = settings.ebn0_db
    at = st.selectbox("At an Eb/N0 of", values, 2 * len(values) // 3, "{:g} dB".format, width=160)
    links = [replace(link, iterations=count) for count in ITERATIONS]

    def view(curves: Sequence[BerCurve]) -> None:
        draw(against_iterations(curves, ITERATIONS, style), "Bit error rate against MPA iterations")

    simulation.run(
        "iterations", [(links, replace(settings, ebn0_db=(at,), min_errors=5 * settings.min_errors))], view
    )


def graph(design: Design, link: ScmaLink) -> None:
    codebook = link.codebook
    st.markdown(
        f"{codebook.users} users share {codebook.resources} resources: "
        f"a load of {codebook.users / codebook.resources:.0%}."
    )
    draw(factor_graph(codebook.graph), "Factor graph")
    if isinstance(design, Constellation) and codebook.users <= 16:
        st.markdown(
            "**Signature matrix**: the angle by which each user's points are turned on each resource.",
            help=TERMS["Operator"],
        )
        angles = np.degrees(np.angle(signature_matrix(design, codebook.graph, link.channel)))
        cells = np.where(codebook.graph, np.char.mod("%d°", angles.round().astype(int)), "·")
        resources, users = (
            [f"Resource {n + 1}" for n in range(len(cells))],
            [f"User {n + 1}" for n in range(codebook.users)],
        )
        show_table(pd.DataFrame(cells, resources, users), index=True)
        if link.channel == "uplink":
            st.caption("The uplink needs no turns: each user's own fading keeps the users apart.")


def codebooks(codebook: Codebook) -> None:
    groups = {
        f"{first + 1} to {min(first + 6, codebook.users)}": first for first in range(0, codebook.users, 6)
    }
    first = groups[st.selectbox("Users", list(groups), width=160)] if len(groups) > 1 else 0
    draw(user_codebooks(codebook, first), "Each user's codebook")
    download_design(codebook, "codebook")


def sums(link: ScmaLink, style: Style) -> None:
    with st.spinner("Searching for the closest two sums…"):
        distance = _separation(link.codebook)
    st.metric(
        "Superimposed MED",
        "too large a system to search" if distance is None else figure(round(distance, 9)),
        help=TERMS["Superimposed MED"],
    )
    if link.channel == "uplink":
        st.caption(
            "Sums that coincide do no harm in the uplink, where each user fades on its own. Choose AWGN "
            "to see users turned apart."
        )
    draw(superimposed(link.codebook, style), "Superimposed points on each resource")
    if (
        link.codebook.m ** int(link.codebook.graph.sum(axis=1).max()) > MOST_SUMS
        or link.codebook.resources > MOST_PANELS
    ):
        st.caption(f"At most {MOST_SUMS:,} sums on each of the first {MOST_PANELS} resources are drawn.")
