"""One run: design, measure, and simulate if asked. Local threads and cluster workers both call this."""

import math
import threading
import time
from dataclasses import asdict

from core.analysis.metrics import measure, user_powers
from core.analysis.multiuser_bound import bound_seconds, multiuser_ebn0_needed
from core.analysis.required import Required, required_ebn0
from core.analysis.union_bound import ebn0_needed
from core.channels import LinkSettings, ScmaChannel, as_scma_channel
from core.files.design_json import to_document
from core.links.information import link_ebn0_for_rate, link_information
from core.links.links import Link
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook, superimposed_med
from core.methods.baselines import baseline
from core.methods.driver import search
from core.methods.results import Stop
from core.methods.settings import TARGET_BER
from core.model.constellation import Codebook, Design, is_power_of_two
from core.model.errors import InputError
from core.studies.sweep.case import named_graph, own_design
from core.studies.sweep.columns import BY_BOUND, key_at
from core.studies.sweep.plan import USUAL_CHANNELS
from core.studies.sweep.row import Row
from core.studies.sweep.run import Run


def compute_row(run: Run, cancel: threading.Event | None = None) -> Row | None:
    """None if `cancel` cut the run short. Whatever goes wrong becomes the row's `error`."""
    began, cancel = time.monotonic(), cancel or threading.Event()
    try:
        row = _compute(run, cancel, began)
    except InputError as error:
        row = Row.failure(run, str(error), _since(began))
    except Exception as error:
        row = Row.failure(run, f"The run ended unexpectedly with {error!r:.200}.", _since(began))
    return None if cancel.is_set() else row


def _compute(run: Run, cancel: threading.Event, began: float) -> Row | None:
    design, stop = _design(run, cancel)
    if stop == Stop.CANCELLED:
        return None
    metrics = {name: value for name, value in asdict(measure(design)).items() if name not in ("k", "m")}
    points, note = [], ""
    if is_power_of_two(design.m) or run.case.graph:
        if run.case.graph:
            model = as_scma_channel(run.case.link)
            codebook = build_codebook(design, named_graph(run.case.graph)[1], model)
            link = run.carrying(codebook)
            metrics |= _codebook_metrics(codebook, model)
            if metrics["link_ebn0_db"] is None:
                note = "The multi-user union bound does not cover this link, or a system this large."
        else:
            link = run.carrying(design)
            links = {name: LinkSettings(name) for name in USUAL_CHANNELS} | {"link": LinkSettings(link.model)}
            needs = {name: one_user_ebn0(run, design, each) for name, each in links.items()}
            metrics |= {f"{name}_ebn0_db": needed.db for name, needed in needs.items()}
            note = BY_BOUND if needs["link"].basis == "bound" and not run.early else ""
        metrics |= _information(run, link, cancel)
        if run.ebn0_db:
            (curve,) = simulate([link], run.ber, workers=1, cancel=cancel)
            points = [point.as_dict() for point in curve.points]
    elif run.ebn0_db:
        note = f"There is no error rate, because bit labels need M to be a power of two, not {design.m}."
    return Row(
        number=run.number,
        case=run.case,
        seed=run.seed,
        stop=stop,
        note=note,
        metrics={name: v if v is not None and math.isfinite(v) else None for name, v in metrics.items()},
        ber=points,
        document=to_document(design),
        seconds=_since(began),
    )


def one_user_ebn0(run: Run, design: Design, link: LinkSettings) -> Required:
    """What a constellation needs on a link, by the meaning that this run's sweep gives it."""
    if run.early and not link.code_rate:
        return Required(ebn0_needed(design, TARGET_BER, link), 0.0, "bound")
    return required_ebn0(design, link, TARGET_BER)


def _design(run: Run, cancel: threading.Event) -> tuple[Design, str]:
    """The design, and how its search ended."""
    settings = run.settings()
    if run.case.own:
        return own_design(run.case.own), "given"
    if settings is None:
        return baseline(run.case.method, run.case.k, run.case.m), "formula"
    result = search(settings, workers=1, cancel=cancel)
    return result.design, result.stop.value


def _codebook_metrics(codebook: Codebook, channel: ScmaChannel) -> dict[str, float | None]:
    powers, affordable = user_powers(codebook), math.isfinite(bound_seconds(codebook, channel))
    return {
        "superimposed_med": superimposed_med(codebook),
        "power_ratio_db": 10 * math.log10(powers.max() / powers.min()),
        "link_ebn0_db": multiuser_ebn0_needed(codebook, TARGET_BER, channel) if affordable else None,
    }


def _information(run: Run, link: Link, cancel: threading.Event) -> dict[str, float | None]:
    """With a code, Eb is the energy of an information bit here too, so the noise equals the simulation's."""
    rate, found = run.case.link.code_rate, dict[str, float | None]()
    if rate:
        found["gmi_ebn0_db"] = link_ebn0_for_rate(link, rate, workers=1, cancel=cancel)
    for ebn0_db in run.ebn0_db if run.information else ():
        carried = link_information(link, ebn0_db + 10 * math.log10(rate or 1), workers=1, cancel=cancel)
        found |= {key_at(name, ebn0_db): getattr(carried, name) for name in ("mi", "gmi")}
    return found


def _since(began: float) -> float:
    return round(time.monotonic() - began, 4)
