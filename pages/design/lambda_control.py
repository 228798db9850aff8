"""The λ slider, whose stops and marked regions follow this size's λ curve, and a box for any other λ."""

from itertools import groupby

import streamlit as st

from core.figures.styles import REGION_COLOURS, REGION_NAMES
from core.methods.settings import MAX_LAMBDA
from core.studies.lambda_curve import LambdaCurve, known_curve, lambdas_for
from core.studies.with_beko import EXAMPLE
from pages.terms import TERMS
from pages.widgets.controls import apply_request, request_value

_SLIDER, _SHOWN = "design:λ", "design:λ stops"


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
    """The box holds λ and writes it into the URL; the slider sets the box, and follows it."""
    state, curve, above = st.session_state, known_curve(k, m), st.container()
    apply_request("lambda")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption("Or type any λ", width=85)
        lam = st.number_input(
            "Any λ",
            0.0,
            MAX_LAMBDA,
            EXAMPLE.lam,
            0.1,
            "%g",
            key="lambda",
            bind="query-params",
            label_visibility="collapsed",
        )
    lam = round(lam, 8)
    stops = sorted({*(curve.stops() if curve else lambdas_for(k, m)), lam})
    if (state.get(_SLIDER), state.get(_SHOWN)) != (lam, stops):
        state[_SLIDER], state[_SHOWN] = lam, stops
    above.select_slider(
        "λ, weight on fading",
        stops,
        format_func="{:.8g}".format,
        key=_SLIDER,
        help=TERMS["λ"],
        on_change=lambda: request_value("lambda", state[_SLIDER]),
    )
    if curve:
        above.html(_regions(curve, stops))
    return lam
