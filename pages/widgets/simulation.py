"""Monte Carlo runs on a page: their limits, the live view, Stop and Run longer."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from core.kernels.workers import ordered_map
from core.links.cost import estimate_seconds
from core.links.curves import MAX_BITS, MAX_ERRORS, BerCurve, BerSettings, ebn0_at, fraction_done
from core.links.links import Link
from core.links.monte_carlo import simulate
from core.model.ranges import parse_values
from pages.shell import jobs
from pages.terms import TERMS
from pages.widgets.controls import linked, seed_input

Group = tuple[Sequence[Link], BerSettings]
"""Links that share their Eb/N0 values."""

LONGER = 4
_BITS = {f"1e{power}": 10**power for power in range(5, 11)}
_TARGETS = {f"1e-{power}": 10.0**-power for power in range(2, 8)}
DEFINITION = f"**Eb/N0**: {TERMS['Eb/N0']}"


def ebn0_input(label: str, key: str, default: str) -> str:
    return st.text_input(
        f"{label}, dB",
        default,
        max_chars=200,
        placeholder="from:step:to, or 6, 10",
        **linked(key, "List of Eb/N0"),
    )


def target_input(key: str, default: str) -> float:
    return _TARGETS[st.select_slider("Target BER for gains", list(_TARGETS), default, **linked(key, "Gain"))]


def limits_input() -> Callable[[str], BerSettings]:
    """Draws the limits; the function returned adds a list of Eb/N0 values, as typed."""
    with st.expander("Simulation settings"):
        errors = st.number_input(
            "Errors to count", 10, 10**6, BerSettings.min_errors, 100, **linked("errors", "Errors to count")
        )
        bits = _BITS[
            st.select_slider("Most bits for a point", list(_BITS), "1e7", **linked("bits", "Most bits"))
        ]
        seed = seed_input("noise-seed")
    return lambda text: BerSettings(
        ebn0_db=parse_values(text, "Eb/N0"), min_errors=errors, max_bits=bits, seed=seed
    )


def _work(groups: Sequence[Group], earlier: Sequence[BerCurve], job: jobs.Job) -> list[BerCurve]:
    latest: list[Sequence[BerCurve]] = [
        [
            BerCurve(
                link=link, settings=settings, points=(), expected_seconds=(1e-9,) * len(settings.ebn0_db)
            )
            for link in links
        ]
        for links, settings in groups
    ]

    def one(number: int) -> None:
        def report(curves: Sequence[BerCurve]) -> None:
            latest[number] = curves
            job.report([curve for group in latest for curve in group])

        simulate(*groups[number], progress=report, cancel=job.cancel, resume=earlier)

    list(ordered_map(one, range(len(groups)), len(groups)))
    return job.progress


def run(slot: str, groups: Sequence[Group], view: Callable[[Sequence[BerCurve]], None]) -> Sequence[BerCurve]:
    """Simulate, calling `view` with the curves so far, in the order of the links. Returns them once
    they are final.
    """
    base = tuple(
        (tuple((link.key, link.design.name) for link in links), settings) for links, settings in groups
    )
    asked, presses, factor, earlier = st.session_state.get(f"longer:{slot}", (None, 0, 1, ()))
    if asked != base:
        st.session_state.pop(f"longer:{slot}", None)
        presses, factor, earlier = 0, 1, ()
    groups = [
        (
            links,
            replace(
                s,
                min_errors=min(s.min_errors * factor, MAX_ERRORS),
                max_bits=min(s.max_bits * factor, MAX_BITS),
            ),
        )
        for links, s in groups
    ]
    key, known = (base, presses), jobs.current(slot)
    seconds = (
        0.0
        if known and known.key == key
        else sum(estimate_seconds(*group, resume=earlier) for group in groups)
    )
    if not jobs.agreed(slot, key, seconds):
        view(earlier)
        return earlier
    job = jobs.ensure(slot, key, lambda job: _work(groups, earlier, job))
    if not job.ended.is_set():
        jobs.watch(
            job,
            lambda curves: (fraction_done(curves), _sent(curves)),
            lambda curves: view(curves or earlier),
            0.5,
        )
        return ()
    curves = job.result()
    whole = all(curve.finished for curve in curves)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(("Finished. " if whole else "Stopped. ") + _sent(curves), width="stretch")
        st.button(
            "Run longer" if whole else "Continue",
            key=f"{slot}:longer",
            help=f"Adds to the counts, up to {LONGER} times the errors and bits." if whole else None,
            on_click=st.session_state.__setitem__,
            args=(f"longer:{slot}", (base, presses + 1, factor * (LONGER if whole else 1), curves)),
        )
    view(curves)
    return curves


def crossing(curve: BerCurve | None, target: float) -> float | None:
    """Where a curve reaches the target, once its points there have all their errors."""
    settled = curve and replace(curve, points=tuple(p for p in curve.points if p.stop != "running"))
    return ebn0_at(settled, target) if settled else None


def needed_heading(target: float) -> None:
    st.markdown(
        f"**Eb/N0 needed for a BER of {target:.0e}.** Simulated values scatter by some tenths of a dB, which "
        "Run longer reduces; a dash means that the points do not cross this BER, or not yet."
    )


def _sent(curves: Sequence[BerCurve]) -> str:
    return f"{sum(point.bits for curve in curves for point in curve.points):,} bits sent."


def points_frame(curves: Sequence[BerCurve]) -> pd.DataFrame:
    """A row for each simulated point."""
    rows = []
    for curve in curves:
        for point in curve.points:
            row = {"design": curve.link.design.name, "channel": curve.link.channel} | point.as_dict()
            users = row.pop("user_ber")
            rows.append(
                row | {f"ber_user_{n}": ber for n, ber in enumerate(users if len(users) > 1 else (), 1)}
            )
    return pd.DataFrame(rows)
