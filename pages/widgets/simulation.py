"""Monte Carlo runs on a page: their controls, the live view, Stop and Run longer."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from core.links.code.rules import check_code
from core.links.cost import estimate_seconds
from core.links.curves import MAX_BITS, MAX_ERRORS, BerCurve, BerSettings, fraction_done
from core.links.links import Link
from core.model.ranges import parse_values
from core.store.curves import recall_value, remember_value
from core.studies.link_bounds import suited_coded_ebn0, suited_ebn0
from core.studies.simulations import Group, recalled, simulate_groups
from pages.shell import jobs
from pages.widgets.controls import linked, seed_input

LONGER = 4
_BITS = {f"1e{power}": 10**power for power in range(5, 11)}
_TARGETS = {f"1e-{power}": 10.0**-power for power in range(2, 8)}
_BLOCK_TARGETS = {f"1e-{power}": 10.0**-power for power in range(1, 5)}


def ebn0_input(
    label: str, key: str, links: Sequence[Link], target: float, code_rate: float | None, block: int
) -> list[tuple[float, ...]]:
    """The values for each link: those typed, or while the box is empty those that suit the link."""
    hint = "Automatic, or type 0:2:20"
    text = st.text_input(f"{label} (dB)", max_chars=200, placeholder=hint, **linked(key, "List of Eb/N0"))
    if text.strip():
        return [parse_values(text, "Eb/N0")] * len(links)
    if code_rate:
        check_code(code_rate, block)
        return [suited_coded_ebn0(link, code_rate, block, target) for link in links]
    return [suited_ebn0(links, target)] * len(links)


def target_input(key: str, default: str, coded: bool) -> float:
    """The error rate at which designs are compared: of bits, or behind a code of blocks."""
    label, targets = "Target bit error rate", _TARGETS
    if coded:
        label, targets, key, default = "Target block error rate", _BLOCK_TARGETS, "block-target", "1e-2"
    return targets[st.select_slider(label, list(targets), default, **linked(key, "Target error rate"))]


def limits_input() -> BerSettings:
    """The limits and the seed. The caller replaces the Eb/N0 values."""
    errors = st.number_input(
        "Errors to count at each point",
        10,
        10**6,
        BerSettings.min_errors,
        100,
        **linked("errors", "Errors to count"),
    )
    bits = st.select_slider(
        "Most bits to send at each point", list(_BITS), "1e7", **linked("bits", "Most bits")
    )
    return BerSettings(ebn0_db=(0,), min_errors=errors, max_bits=_BITS[bits], seed=seed_input("noise-seed"))


def _raised(settings: BerSettings, factor: int) -> BerSettings:
    errors, bits = min(settings.min_errors * factor, MAX_ERRORS), min(settings.max_bits * factor, MAX_BITS)
    return replace(settings, min_errors=errors, max_bits=bits)


def _sent(curves: Sequence[BerCurve]) -> str:
    return f"{sum(point.bits for curve in curves for point in curve.points):,} bits simulated."


def run(slot: str, groups: Sequence[Group], view: Callable[[Sequence[BerCurve]], None]) -> Sequence[BerCurve]:
    """Simulate, calling `view` with the curves so far, one for each link. Returns them once they are final.

    The counts, and what Stop and Run longer did, are remembered for every tab.
    """
    asked = ("run", *(([link.key for link in links], settings) for links, settings in groups))
    factor, stopped = recall_value(asked) or (1, False)
    groups = [(links, _raised(settings, factor)) for links, settings in groups]
    key, curves = (asked, factor), recalled(groups)
    job = jobs.current(slot)
    if (job and job.key == key) or not (stopped or all(curve.finished for curve in curves)):
        seconds = 0.0 if job and job.key == key else sum(estimate_seconds(*g, resume=curves) for g in groups)
        if not jobs.agreed(slot, key, seconds):
            view(curves)
            return curves
        job = jobs.ensure(
            slot, key, lambda job: simulate_groups(groups, progress=job.report, cancel=job.cancel)
        )
        if not job.ended.is_set():
            jobs.watch(
                job, lambda now: (fraction_done(now), _sent(now)), lambda now: view(now or curves), 0.5
            )
            return ()
        curves = [replace(new, link=old.link) for new, old in zip(job.result(), curves, strict=True)]
        remember_value(asked, (factor, not all(curve.finished for curve in curves)))
    jobs.drop(slot)
    whole = all(curve.finished for curve in curves)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(("Finished: " if whole else "Stopped: ") + _sent(curves), width="stretch")
        st.button(
            "Run longer" if whole else "Continue",
            key=f"{slot}:longer",
            help=f"Goes on counting, up to {LONGER} times as many errors and bits." if whole else None,
            on_click=remember_value,
            args=(asked, (factor * (LONGER if whole else 1), False)),
        )
    view(curves)
    return curves
