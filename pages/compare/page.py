"""Compare: which of these designs is best on my link?"""

from collections.abc import Callable, Sequence

import streamlit as st

from core.channels import LinkSettings
from core.model.constellation import Design
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M
from core.studies.comparison import profile, usual_designs, usual_reference, with_plain_qam
from core.studies.systems import fits
from core.studies.with_beko import EXAMPLE
from pages.compare.geometry import show_geometry
from pages.compare.ranking import beside_ranking
from pages.compare.tasks import run_task
from pages.shell import address, controls
from pages.shell.frame import guarded
from pages.terms import TERMS
from pages.widgets import picker, shelf
from pages.widgets.controls import design_input
from pages.widgets.error_view import show_error_rates
from pages.widgets.information_view import show_information
from pages.widgets.link import link_input
from pages.widgets.ranking_view import show_ranking
from pages.widgets.scene import Scene, fitting
from pages.widgets.simulation import runs_input, target_input

KEY, VIEWS = shelf.PICKERS["compare"], ("Ranking", "Geometry", "Error rate")
SIZES = [2**bits for bits in range(1, MAX_DESIGN_M.bit_length())]


def suits(design: Design) -> bool:
    """Geometry takes any design, and the other views those that one user can send."""
    return controls.open_view(VIEWS) == "Geometry" or fits(design, link, None)


def at_chosen_size(picked: list[Design]) -> list[Design]:
    """The sliders show the first design's size. Another size begins a new list, with its usual designs."""
    first = profile(picked[0]).metrics if picked else EXAMPLE
    now = min(first.k, MAX_DESIGN_K), first.m if first.m in SIZES else EXAMPLE.m
    about = "Moving this begins a new list of designs, at that size."
    k = controls.number(
        "K, complex dimensions", "K", now[0], 1, MAX_DESIGN_K, st.slider, help=f"{TERMS['K']} {about}"
    )
    m = controls.choice("M, points", "M", SIZES, now[1], st.select_slider, help=f"{TERMS['M']} {about}")
    address.write({"K": None, "M": None})  # the names of the designs hold the size
    if (k, m) != now:
        shelf.choose(KEY, picked := usual_designs(k, m))
    return picked


top, tasks = st.container(), st.container()
with picker.link_row():
    link = link_input(LinkSettings())
with tasks, guarded():
    run_task(KEY)
example = usual_designs(EXAMPLE.k, EXAMPLE.m)
picked = picker.held(KEY, example, suits)
with st.sidebar:
    picked = at_chosen_size(picked)
with top:
    picker.show_heading("Compare", KEY, picked)
if not picked:
    tasks.info("Pick two or more designs in the box above, or make one on the Design page.")
    st.stop()

with st.sidebar:
    designs = with_plain_qam(picked)[: shelf.MOST_PICKED]
    if designs != picked and not controls.switch("Add plain Gray QAM", "qam", True, help=TERMS["Gray QAM"]):
        designs = picked
    target, view = target_input(link, "target"), controls.open_view(VIEWS)
if view != "Geometry":
    with tasks:
        designs = fitting(designs, link, None, len(picked))
reference = 0
if designs and view != "Ranking":
    reference = design_input("Measure gains from", designs, "reference", usual_reference(designs))
scene = Scene(designs, [*dict.fromkeys([link.replace(channel="awgn"), link])], target, reference)


def error_rates() -> None:
    runs = runs_input(scene)
    plots = {
        "Error rate": lambda: show_error_rates(scene, runs),
        "Information": lambda: show_information(scene),
    }
    controls.views(plots, "plot")


shows: Sequence[Callable[[], object]]
if designs:
    shows = (
        lambda: show_ranking(scene, KEY, beside_ranking),
        lambda: show_geometry(scene, picked),
        error_rates,
    )
else:
    shows = (lambda: st.info("Pick one or more constellations in the box above."),) * 3
controls.views(dict(zip(VIEWS, shows, strict=True)))
if st.sidebar.button("Open in SCMA", help="Compares the designs of the list with several users."):
    shelf.send("scma", picked, "Error rate" if view == "Error rate" else "Ranking")
picker.remember_page("compare", example)
