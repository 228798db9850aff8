"""The Trade-off page's plot beside the chosen design, and the further plots below them."""

import math

import streamlit as st

from core.analysis.bounds import med_bound, mpd_bound
from core.figures.trade_off import frontier_figure, points_figure, power_figure
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.studies.comparison import TIE_DB, profile
from core.studies.frontier import Frontier
from core.studies.lambda_curve import LambdaCurve, Region
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell.text import figure
from pages.widgets import shelf
from pages.widgets.design_view import actions, headline
from pages.widgets.downloads import download_table
from pages.widgets.tables import metrics_frame

_PICKER = "trade-off:design"


def reading(curve: LambdaCurve) -> str:
    """Where the trade-off lies at this size."""
    if curve.k == 1:
        return "With K = 1 the MED and the MPD are the same distance, so there is nothing to trade."
    lams = {region: [p.lam for p in curve.points if p.region == region] for region in Region}
    free, trade, runaway = lams.values()
    parts = [f"**Up to λ = {free[-1]:g}**, CCCP's gain in MPD costs almost no MED."] * bool(free[-1])
    parts += [f"**From λ = {lam:g}** it gives up MED." for lam in trade[:1]]
    parts += [f"**From λ = {lam:g}** it runs away." for lam in runaway[:1]]
    if curve.starts < curve.default_starts:
        parts.append(f"Each λ used {curve.starts} of the usual {curve.default_starts} starts.")
    return " ".join(parts)


def best_in_fading(curve: LambdaCurve, beko: Constellation) -> str:
    """What the λ that suits fading best saves there, and what it costs in noise."""

    def saving(point: Constellation, channel: str) -> float:
        ours, theirs = (profile(design).needed_db(channel) for design in (point, beko))
        return 0.0 if ours is None or theirs is None else theirs - ours

    best = max(curve.points, key=lambda point: saving(point.design, "rayleigh"))
    fading, noise = (saving(best.design, channel) for channel in ("rayleigh", "awgn"))
    if curve.k == 1 or not TIE_DB <= fading < math.inf:
        return ""
    price = f"costs {-noise:.2f} dB" if noise <= -TIE_DB else "costs nothing"
    return f"Against Beko, **λ = {best.lam:g} saves {fading:.2f} dB in fading** and {price} in noise."


def _choose(name: str) -> None:
    st.query_params["point"] = name


def show_frontier(frontier: Frontier, k: int, m: int) -> Constellation:
    """The plot, and beside it the design that the address names, which is returned."""
    designs, wanted = {design.name: design for design in frontier.designs}, st.query_params.get("point")
    name = next(n for n in (wanted, DesignSettings(k=k, m=m).title, *designs) if n in designs)
    design, (left, right) = designs[name], st.columns([4, 3], gap="medium")
    with left:
        draw(frontier_figure(frontier, k, m, design), "The trade-off", on_click=_choose)
    with right:
        st.session_state[_PICKER] = name
        st.selectbox(
            "Click a point, or choose a design here",
            list(designs),
            key=_PICKER,
            on_change=lambda: _choose(st.session_state[_PICKER]),
        )
        shown = shelf.keep(design, passing=True) if name == wanted else design
        headline(shown)
        draw(points_figure(design, styles_for([shown])[0]), "Points in each dimension")
        actions(shown, "trade-off", improve=False)
    return design


def show_more(frontier: Frontier, k: int, m: int, chosen: Constellation) -> None:
    st.subheader("The same designs by the power that they need, and by λ", anchor=False)
    draw(power_figure(frontier, chosen), "Power needed, and distances against λ", on_click=_choose)
    st.caption(
        "CCCP's and Beko's designs are those of the Design page. The frontier joins the designs that no "
        "other beats in both distances. A short search uses at most 8 starts and 6 hops, so a longer one may "
        f"do better. No design of this size has an MED above {figure(med_bound(m))} or an MPD above "
        f"{figure(mpd_bound(k, m))}. The power needed comes from the union bound."
    )
    download_table(metrics_frame(frontier.designs), f"trade-off {k}x{m}", "frontier")
