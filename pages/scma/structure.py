"""The tabs of the SCMA page that show how one system is built."""

import numpy as np
import pandas as pd
import streamlit as st

from core.figures.scma import MOST_PANELS, MOST_SUMS, factor_graph, superimposed, user_codebooks
from core.figures.styles import Style
from core.links.links import ScmaLink
from core.links.scma import signature_matrix
from core.model.constellation import Codebook, Constellation, Design
from core.reports.origin import Origin
from core.studies.systems import separation
from pages.figures.plot import draw
from pages.shell.text import figure
from pages.terms import TERMS
from pages.widgets.controls import group_input
from pages.widgets.design_view import save_button
from pages.widgets.downloads import download_design, download_table
from pages.widgets.tables import show_table


def graph(design: Design, link: ScmaLink) -> None:
    codebook = link.codebook
    st.markdown(
        f"**{codebook.users} users share {codebook.resources} resources, which is a load of "
        f"{codebook.users / codebook.resources:.0%}.** Lines join users to their resources."
    )
    draw(factor_graph(codebook.graph), "Factor graph")
    if isinstance(design, Constellation) and codebook.users <= 16:
        angles = np.degrees(np.angle(signature_matrix(design, codebook.graph, link.model)))
        none = "" if angles.any() else " No rotation is needed here, since each user fades independently."
        st.markdown(
            f"**Signature matrix.** Each user's points are rotated by this angle on each resource.{none}"
        )
        cells = np.where(codebook.graph, np.char.mod("%d°", angles.round().astype(int)), "·")
        resources = [f"Resource {n + 1}" for n in range(codebook.resources)]
        users = [f"User {n + 1}" for n in range(codebook.users)]
        show_table(pd.DataFrame(cells, resources, users), index=True)
        table = pd.DataFrame(
            np.where(codebook.graph, angles, np.nan), columns=[f"{u} (degrees)" for u in users]
        )
        table.insert(0, "Resource", range(1, codebook.resources + 1))
        download_table(table, "Signature matrix", "signature", Origin([design], [link.settings]))


def codebooks(codebook: Codebook) -> None:
    first = group_input("Users", codebook.users, 6, "users")
    draw(user_codebooks(codebook, first), "Each user's codebook", origin=Origin([codebook]))
    with st.container(horizontal=True):
        save_button(codebook, "codebook")
        download_design(codebook, "codebook")


def sums(link: ScmaLink, style: Style) -> None:
    codebook = link.codebook
    with st.spinner("Searching for the two closest sums…"):
        distance = separation(codebook)
    if distance is None:
        st.markdown("This system is too large to search for its superimposed MED.")
    else:
        st.metric("Superimposed MED", figure(round(distance, 9)), help=TERMS["Superimposed MED"])
    if link.model.turns_users:
        st.caption(
            "These are the sums before fading. Sums that coincide do little harm where each user fades "
            "independently. Choose AWGN to see the phase rotations that separate the users."
        )
    draw(superimposed(codebook, style), "Superimposed points on each resource", origin=Origin([codebook]))
    if codebook.m ** int(codebook.graph.sum(axis=1).max()) > MOST_SUMS or codebook.resources > MOST_PANELS:
        st.caption(f"The plots show at most {MOST_SUMS:,} sums on each of the first {MOST_PANELS} resources.")
