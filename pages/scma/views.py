"""The tabs of the SCMA page that simulate one design in detail."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from core.analysis.metrics import user_powers
from core.figures.error_rates import READING, add_points, ber_axes, line_look, lowest_shown
from core.figures.panels import LOG_AXIS, Panels
from core.figures.styles import numbered
from core.links.coded import with_code
from core.links.curves import BerCurve, BerSettings
from core.links.links import ScmaLink
from core.reports.origin import Origin
from core.studies.simulations import Run
from pages.figures.plot import draw
from pages.shell import controls
from pages.shell.text import plain
from pages.widgets import simulation
from pages.widgets.downloads import download_table
from pages.widgets.scene import Scene
from pages.widgets.tables import show_table

ITERATIONS = (1, 2, 3, 4, 6, 8, 10)
_MOST_IN_A_ROW = 10


def _per_user(curve: BerCurve, title: str) -> Panels:
    panels = Panels([1], 235, legend=True)
    for user in range(curve.link.users):
        seen = [point for point in curve.points if point.user_errors[user]]
        look = line_look(panels, f"User {user + 1}", numbered(user))
        x, y = [point.ebn0_db for point in seen], [point.user_ber[user] for point in seen]
        panels.add(0, x, y, mode="lines+markers", showlegend=curve.link.users <= 16, **look)
    ber_axes(panels, 0, title, curve.settings.ebn0_db, lowest_shown([curve], 1e-3))
    return panels


def each_user(link: ScmaLink, run: Run) -> None:
    powers = user_powers(link.codebook)
    equal = powers.max() < 1.005 * powers.min()
    spread = "the same power" if equal else f"powers from {powers.min():.2f} to {powers.max():.2f}"

    def view(curves: Sequence[BerCurve]) -> None:
        curve = curves[0]
        st.markdown(f"**The {link.users} users of “{plain(link.design.name)}” have {spread}.**")
        draw(_per_user(curve, link.model.label), "Bit error rate of each user", origin=origin)
        rows = {"Power (the mean is 1)": [f"{power:.2f}" for power in powers]}
        for point in [point for point in curve.points if point.stop == "min-errors"][-1:]:
            rows[f"Bit error rate at {point.ebn0_db:g} dB"] = [f"{ber:.1e}" for ber in point.user_ber]
        table = pd.DataFrame(rows, [f"User {user + 1}" for user in range(link.users)])
        show_table(table.T if link.users <= _MOST_IN_A_ROW else table, index=True)
        st.caption(
            "Each user has only a share of the errors counted, so the low rates are uncertain. Run longer "
            "makes them more precise."
        )

    origin = Origin([link.design], [run.link.settings], [run.settings.seed])
    if curves := simulation.run("simulated", [replace(run, target=None)], view):
        rates = {f"BER at {point.ebn0_db:g} dB": point.user_ber for point in curves[0].points[::-1]}
        table = pd.DataFrame({"User": range(1, link.users + 1), "Power": powers} | rates)
        download_table(table, f"Each user, {origin.subject}", "users", origin)


def iterations(scene: Scene, number: int, settings: BerSettings) -> None:
    link, values = scene.sent[0][number], settings.ebn0_db
    with st.sidebar:
        at = controls.choice("Eb/N0", "at", values, values[len(values) // 2], title="{:g} dB".format)
    links = [with_code(replace(link, iterations=count)) for count in ITERATIONS]

    def view(curves: Sequence[BerCurve]) -> None:
        panels = Panels([1], 240)
        placed = [(count, p) for count, curve in zip(ITERATIONS, curves, strict=True) for p in curve.points]
        add_points(panels, 0, placed, link.design.name, scene.styles[link.design.name])
        panels.label(0, link.model.label, "MPA iterations", "Bit error rate")
        panels.x(0).update(range=[0.5, max(ITERATIONS) + 0.5], dtick=1)
        panels.y(0).update(LOG_AXIS, dtick="D2", minorloglabels="complete")
        draw(
            panels,
            "Bit error rate against MPA iterations",
            origin=Origin([link.design], [links[0].settings], [settings.seed]),
        )
        st.caption(f"Where the curve becomes flat, more iterations cost time and gain nothing. {READING}")

    longer = replace(settings, ebn0_db=(at,), min_errors=5 * settings.min_errors)
    simulation.run("simulated", [Run(each, longer) for each in links], view)
