"""Home: what the tool is for, and demos that lead to filled pages."""

import streamlit as st

from pages.figures.error_rates import add_bound, ber_axes
from pages.figures.plot import Panels, draw
from pages.figures.points import add_points, reach_of
from pages.figures.styles import styles_for
from pages.shell.routes import go
from pages.widgets import shelf

st.title("Constellation Lab", anchor=False)
st.markdown(
    "A radio sends bits as one of M points, each spread over K channels. "
    "Points that lie far apart survive noise, and points that differ in every channel also survive fading. "
    "Here you design such constellations, see how the two aims pull against each other, and measure the "
    "errors."
)

designs = [shelf.gallery_design(method, 2, 16) for method in ("beko", "ber")]
titles = ("Designed for noise alone", "Designed for fading")
panels, reach = Panels([3], 215), reach_of(*(design.unit for design in designs))
for panel, (design, style, title) in enumerate(zip(designs, styles_for(designs), titles, strict=True)):
    add_points(panels, panel, design.unit[0], style, reach)
    panels.label(panel, title, x="16 points, in the first of 2 channels")
    add_bound(panels, 2, design, style, "rayleigh", (15, 30))
ber_axes(panels, 2, "Their errors in fading, at most", (15, 30), 1e-6)
panels.y(2)["range"][1] = -2
panels.label(2, x="Signal strength, dB")
draw(panels, "Two designs and their error rates in fading")


def demo(label: str, words: str, *settings: str) -> bool:
    """A button that first puts these settings back to their defaults."""
    with next(places):
        pressed = st.button(
            label, width="stretch", type="primary" if label.startswith("Watch") else "secondary"
        )
        st.caption(words)
    for key in settings if pressed else ():
        st.session_state.pop(key, None)
    return pressed


places = iter([*st.columns(3), *st.columns(3)])
limits = ("errors", "bits", "noise-seed")
solver = ("method", "K", "M", "lambda", "starts", "seed", "engine", "distance", "epsilon", "cap")
system = ("channel", "graph", "rivals", "iterations", "detector", "scma-fading", "scma-target", "part")
if demo("Watch a design converge", "Random points settle into a constellation; press Play.", *solver):
    go("design", view="Convergence")
if demo("Compare designs", "For noise alone, for both, and for fading alone, side by side.", "show"):
    shelf.send("compare", [shelf.gallery_design(method, 2, 16) for method in ("beko", "cccp", "ber")])
if demo("See the trade-off", "How much safety in fading a little safety in noise can buy.", "K", "M"):
    go("trade-off")
if demo(
    "Measure error rates",
    "Simulated bits fill in the curves as you watch.",
    *limits,
    "noise",
    "fading",
    "target",
):
    shelf.send("error-rate", [shelf.gallery_design(method, 3, 8) for method in ("cccp", "beko", "ber")])
if demo(
    "Six users on four resources",
    "Users share channels: our design against three known ones.",
    *limits,
    *system,
):
    shelf.send("scma", [shelf.gallery_design("ber", 2, 4)])
if demo("Start the lessons", "Five short lessons, from noise to many users.", "lesson"):
    go("lessons")
