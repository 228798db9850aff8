"""The λ slider, whose stops and marked regions follow this size's λ curve, and a box for any other λ."""

from itertools import groupby

import streamlit as st

from core.figures.styles import REGION_COLOURS, REGION_NAMES
from core.methods.settings import MAX_LAMBDA
from core.studies.lambda_curve import LambdaCurve, known_curve, lambdas_for
from core.studies.with_beko import EXAMPLE
from pages.shell import address, controls
from pages.terms import TERMS


def _regions(curve: LambdaCurve, stops: list[float]) -> str:
    """A coloured bar to lie under the slider, and the names of its parts."""
    bars, names, last = [], [], len(stops) - 1
    for region, group in groupby(range(len(stops)), lambda place: curve.region(stops[place])):
        width, colour = sum(0.5 if place in (0, last) else 1 for place in group), REGION_COLOURS[region]
        bars.append(f'<div style="flex:{width};height:7px;border-radius:4px;background:{colour}"></div>')
        names.append(f'<span><span style="color:{colour}">■</span> {REGION_NAMES[region]}</span>')
    return (
        '<div class="conlab-regions" style="margin-top:-0.55rem;font-size:0.8rem">'
        f'<div style="display:flex;gap:2px;padding:0 6px 3px">{"".join(bars)}</div>'
        f'<div style="display:flex;justify-content:space-between">{"".join(names)}</div></div>'
    )


def lambda_input(k: int, m: int) -> float:
    """The box holds λ; the slider sets it, and follows it."""
    curve, above = known_curve(k, m), st.container()
    lam = controls.number("Or type any λ", "lambda", EXAMPLE.lam, 0, MAX_LAMBDA, step=0.1, format="%g")
    stops, key = sorted({*(curve.stops() if curve else lambdas_for(k, m)), lam}), "design:λ"
    if (st.session_state.get(key), st.session_state.get("design:stops")) != (lam, stops):
        st.session_state.update({key: lam, "design:stops": stops})
    above.select_slider(
        "λ, weight on fading",
        stops,
        format_func="{:.8g}".format,
        key=key,
        help=TERMS["λ"],
        on_change=lambda: address.write({"lambda": st.session_state[key]}),
    )
    if curve:
        above.html(_regions(curve, stops))
    return lam
