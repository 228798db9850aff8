"""Monte Carlo runs on a page: their controls, the live view, Stop and Run longer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from core.channels import LinkSettings
from core.links.coded import with_code
from core.links.cost import estimate_seconds
from core.links.curves import MAX_BITS, MAX_ERRORS, BerCurve, BerSettings, fraction_done
from core.model.limits import MAX_SEED
from core.model.ranges import parse_values
from core.store.curves import recall_value, remember_value
from core.studies.link_bounds import suited_coded_ebn0, suited_ebn0
from core.studies.ranking.table import usual_target
from core.studies.simulations import Run, recalled, simulate_runs
from core.studies.systems import System
from pages.shell import controls, jobs
from pages.terms import TERMS
from pages.widgets.scene import Scene

LONGER = 4


def _power_input(label: str, key: str, powers: range, default: float, term: str) -> float:
    options = {f"1e{power}": float(f"1e{power}") for power in powers}
    return controls.choice(label, key, options, default, st.select_slider, help=TERMS[term])


def target_input(link: LinkSettings, key: str, system: System | None = None) -> float:
    """The error rate at which designs are compared: of bits, or behind a code of blocks."""
    usual, term = usual_target(link, system), "Target error rate"
    if not link.code_rate:
        return _power_input("Target bit error rate", key, range(-2, -8, -1), usual, term)
    if link.outage:
        return usual
    return _power_input("Target block error rate", "block-target", range(-1, -5, -1), usual, term)


def runs_input(scene: Scene) -> list[list[Run]]:
    """Draws the settings of the simulation. For each link of the scene, it gives a run for each design."""
    with st.sidebar.expander("Simulation settings"):
        typed = [
            controls.text(
                f"Eb/N0 {place} (dB)",
                "fading-ebn0" if links[0].fading.fades else "noise",
                max_chars=200,
                placeholder="Automatic, or type 0:2:20",
                help=TERMS["List of Eb/N0"],
            ).strip()
            for place, links in zip(scene.places, scene.sent, strict=True)
        ]
        label, usual = "Errors to count at each point", BerSettings.min_errors
        errors = controls.number(label, "errors", usual, 10, 10**6, step=100, help=TERMS["Errors to count"])
        bits = _power_input("Most bits to send at each point", "bits", range(5, 11), 1e7, "Most bits")
        seed = controls.number("Seed", "noise-seed", 0, 0, MAX_SEED, help=TERMS["Seed"])
    rate, block, rows = scene.link.code_rate, scene.link.block, list[list[Run]]()
    for text, links in zip(typed, scene.sent, strict=True):
        rows.append([])
        for link in links:
            coded = with_code(link)
            if text:
                values = parse_values(text, "Eb/N0")
            else:
                values = (
                    suited_coded_ebn0(link, rate, block, scene.target)
                    if rate
                    else suited_ebn0(links, scene.target)
                )
            settings = BerSettings(ebn0_db=values, min_errors=errors, max_bits=int(bits), seed=seed)
            rows[-1].append(Run(coded, settings, scene.target, onward=not text))
    return rows


def _raised(run: Run, factor: int) -> Run:
    errors, bits = run.settings.min_errors * factor, run.settings.max_bits * factor
    settings = replace(run.settings, min_errors=min(errors, MAX_ERRORS), max_bits=min(bits, MAX_BITS))
    return replace(run, settings=settings)


def _sent(curves: Sequence[BerCurve]) -> str:
    return f"{sum(point.bits for curve in curves for point in curve.points):,} bits simulated."


def _key(runs: Sequence[Run]) -> tuple[object, ...]:
    return "run", *((run.link.key, run.settings, run.target) for run in runs)


def asked_for(label: str, runs: Sequence[Run], about: str) -> bool:
    """A button for runs that should not start by themselves. Whether it was ever pressed, in any tab."""
    asked = recall_value(_key(runs)) is not None
    begin = partial(remember_value, _key(runs), (1, False))
    st.button(label, help=about, on_click=begin, disabled=asked or not runs, width="stretch")
    return asked


def run(slot: str, runs: Sequence[Run], view: Callable[[Sequence[BerCurve]], object]) -> Sequence[BerCurve]:
    """Simulate, calling `view` with the curves so far, one for each run. Returns them once they are final.

    The counts, and what Stop and Run longer did, are remembered for every tab.
    """
    asked, row = _key(runs), "status-row" if slot == "simulated" else None
    factor, stopped = recall_value(asked) or (1, False)
    runs = [_raised(run, factor) for run in runs]
    key, curves, job = (asked, factor), [*map(recalled, runs)], jobs.current(slot)
    if (job and job.key == key) or not (stopped or all(curve.finished for curve in curves)):
        seconds = sum(estimate_seconds([c.link], c.settings, resume=[c]) for c in curves)
        job = jobs.start(
            slot,
            key,
            lambda job: simulate_runs(runs, progress=job.report, cancel=job.cancel),
            max(seconds, 1.5),
        )
        if not job.watch(
            lambda now: (fraction_done(now), _sent(now)), lambda now: view(now or curves), 0.5, row
        ):
            if job.waiting:
                view(curves)
            return ()
        curves = [replace(new, link=old.link) for new, old in zip(job.result(), curves, strict=True)]
        remember_value(asked, (factor, not all(curve.finished for curve in curves)))
    jobs.drop(slot)
    whole = all(curve.finished for curve in curves)
    with st.container(horizontal=True, vertical_alignment="center", key=row):
        st.caption(("Finished: " if whole else "Stopped: ") + _sent(curves), text_alignment="right")
        controls.action(
            "Run longer" if whole else "Continue",
            f"{slot}:{factor}",
            remember_value,
            asked,
            (factor * (LONGER if whole else 1), False),
            help=f"Goes on counting, up to {LONGER} times as many errors and bits." if whole else None,
        )
    view(curves)
    return curves
