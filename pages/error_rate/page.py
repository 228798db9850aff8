"""Error rate: one user, in noise alone and in fading."""

from collections.abc import Sequence

import streamlit as st

from core.links.curves import BerCurve
from core.links.links import SingleUserLink
from core.model.errors import InputError
from core.store.gallery import entry_title
from core.studies.comparison import needed_db
from pages.figures.error_rates import READING, add_bound, add_curve, ber_axes, lowest_shown
from pages.figures.plot import Panels, draw
from pages.figures.styles import styles_for
from pages.shell import jobs
from pages.shell.text import plain
from pages.widgets import simulation
from pages.widgets.downloads import download_table
from pages.widgets.picker import pick
from pages.widgets.tables import reference_input, show_needed

CHANNELS = {"awgn": "Noise alone (AWGN)", "rayleigh": "Rayleigh fading"}

links: dict[str, list[SingleUserLink]] = {channel: [] for channel in CHANNELS}
for design in pick(
    "Error rate",
    "error-rate",
    [entry_title(name, 3, 8) for name in ("cccp", "beko")],
    lambda d: d.points.ndim == 2,
):
    try:
        for channel in CHANNELS:
            links[channel].append(SingleUserLink(design, channel))  # type: ignore[arg-type]
    except InputError as error:
        st.warning(plain(f"{design.name} is left out. {error}"))
designs = [link.design for link in links["awgn"]]
if not designs:
    jobs.drop("error-rate")
    st.info("Pick one or more constellations above.")
    st.stop()

with st.sidebar:
    typed = [
        simulation.ebn0_input("Eb/N0 in noise", "noise", "0:1:12"),
        simulation.ebn0_input("Eb/N0 in fading", "fading", "0:3:30"),
    ]
    target = simulation.target_input("target", "1e-5")
    reference = reference_input(designs)
    with_limits = simulation.limits_input()
    st.caption(simulation.DEFINITION)
settings, styles = dict(zip(CHANNELS, map(with_limits, typed), strict=True)), styles_for(designs)


def view(curves: Sequence[BerCurve]) -> None:
    panels, found = Panels([2], 260, legend=True, gap=0.1), {curve.link.key: curve for curve in curves}
    needed: dict[str, Sequence[float | None]] = {}
    for panel, (channel, title) in enumerate(CHANNELS.items()):
        own = [found.get(link.key) for link in links[channel]]
        for design, style, curve in zip(designs, styles, own, strict=True):
            add_bound(panels, panel, design, style, channel, settings[channel].ebn0_db)
            add_curve(panels, panel, curve, design.name, style, joined=False, legend=panel == 0)
        ber_axes(panels, panel, title, settings[channel].ebn0_db, lowest_shown(curves, target))
        where = "noise" if channel == "awgn" else "fading"
        needed[f"In {where}, by the bound"] = [needed_db(design, target, channel) for design in designs]
        needed[f"In {where}, simulated"] = [simulation.crossing(curve, target) for curve in own]
    draw(panels, "Bit error rate in noise and in fading")
    st.caption(f"Lines are union bounds. {READING}")
    simulation.needed_heading(target)
    show_needed([design.name for design in designs], reference.name, needed)


if curves := simulation.run(
    "error-rate", [(links[channel], settings[channel]) for channel in CHANNELS], view
):
    download_table(simulation.points_frame(curves), "error rate", "error-rate")
