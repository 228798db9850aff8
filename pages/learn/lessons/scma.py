"""Lesson 5: SCMA."""

import streamlit as st

from core.figures.panels import Panels
from core.figures.scma import add_factor_graph
from core.figures.styles import FAINT, STYLES
from core.links.beliefs import frame_beliefs
from core.model.constellation import FloatArray, IntArray, bit_labels
from core.model.graph import Graph
from core.studies.systems import codebook_of
from pages.figures.plot import draw
from pages.learn.lessons.lesson import Lesson, slider
from pages.terms import TERMS
from pages.widgets import shelf

_FRAME = 33  # a frame in which the first iteration leaves two users wrong


def _figure(graph: Graph, posteriors: FloatArray, sent: IntArray) -> Panels:
    """The graph, and above each user the probability of each codeword; the one sent is in colour."""
    users, m = posteriors.shape
    panels = Panels([users, 1], [130, 130], gap=0.04)
    panels.layout["height"] -= 45
    panels.stack = False  # each user's bars stay above that user in a narrow window too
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
        panels.label(user, f"sent {bit_labels(m)[sent[user]]}", y="" if user else "Probability")
    add_factor_graph(panels, users, graph)
    panels.y(users)["domain"] = [0, 0.42]
    return panels


def _show() -> None:
    with st.container(horizontal=True, gap="large"):
        done = slider("MPA iterations", "rounds", 1, 0, 6, help=TERMS["MPA"])
        ebn0_db = slider("Signal strength, Eb/N0", "power", 10, 0, 20, " dB", help=TERMS["Eb/N0"])
    codebook = codebook_of(shelf.gallery_design("cccp", 2, 4), None, "uplink")
    frame = frame_beliefs(codebook, "uplink", ebn0_db, seed=_FRAME)
    draw(_figure(codebook.graph, frame.posteriors[done], frame.sent), "The receiver's beliefs")


LESSON = Lesson(
    "5 SCMA",
    "In **sparse code multiple access (SCMA)**, six users send at once on four resources, such as "
    "subcarriers. Each sends one of four **codewords** on the two resources that the lines join it to. The "
    "receiver's **message passing algorithm (MPA)** exchanges probabilities along these lines. The bars "
    "show how probable it finds each codeword, and the coloured bar is the one that was sent.",
    _show,
    "How many iterations does the receiver need here? Then lower the signal strength until it is wrong.",
    "After two, every coloured bar is the tallest, so all decisions are right, and a third makes the "
    "receiver sure. One is too few, because what one resource learns reaches the others only through the "
    "users that they share. In strong noise, more iterations do not help.",
)
