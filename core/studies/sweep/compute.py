"""One run: design, measure, and simulate if asked. Local threads and cluster workers both call this."""

import math
import threading
import time
from dataclasses import asdict

from core.analysis.metrics import measure
from core.analysis.union_bound import CHANNELS, ebn0_needed
from core.files.design_json import to_document
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.methods.multistart import optimise
from core.methods.results import Stop
from core.methods.settings import TARGET_BER
from core.model.constellation import is_power_of_two
from core.model.errors import InputError
from core.studies.sweep.plan import Run
from core.studies.sweep.row import Row


def compute_row(run: Run, cancel: threading.Event | None = None) -> Row | None:
    """None if `cancel` cut the run short. Whatever goes wrong becomes the row's `error`."""
    began = time.monotonic()
    try:
        return _compute(run, cancel, began)
    except InputError as error:
        return Row.failure(run, str(error), _since(began))
    except Exception as error:
        return Row.failure(run, f"The run ended unexpectedly with {error!r:.200}.", _since(began))


def _compute(run: Run, cancel: threading.Event | None, began: float) -> Row | None:
    result = optimise(run.settings(), workers=1, cancel=cancel)
    if result.stop == Stop.CANCELLED:
        return None
    design, points, note = result.design, [], ""
    metrics = {name: value for name, value in asdict(measure(design)).items() if name not in ("k", "m")}
    if is_power_of_two(design.m):
        metrics |= {f"{channel}_ebn0_db": ebn0_needed(design, TARGET_BER, channel) for channel in CHANNELS}
        if run.ber:
            (curve,) = simulate([SingleUserLink(design, run.channel)], run.ber, workers=1, cancel=cancel)
            if not curve.finished:
                return None
            points = [point.as_dict() for point in curve.points]
    elif run.ber:
        note = f"No BER: bit labels need M to be a power of two, not {design.m}."
    return Row(
        number=run.number,
        case=run.case,
        seed=run.seed,
        stop=result.stop.value,
        note=note,
        metrics={name: v if v is not None and math.isfinite(v) else None for name, v in metrics.items()},
        ber=points,
        document=to_document(design),
        seconds=_since(began),
    )


def _since(began: float) -> float:
    return round(time.monotonic() - began, 4)
