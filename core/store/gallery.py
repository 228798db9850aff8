"""The best designs this project has computed for the sizes of Table I, each stored with its recipe."""

import re
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed
from core.files import load, save
from core.methods.choice import choose
from core.methods.results import DesignProgress, Start, Stop
from core.methods.settings import METHODS, TARGET_BER, DesignSettings
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.model.paths import DATA
from core.store.published import PRINTED_ROUNDING, table_one

FOLDER = DATA / "gallery"

Entry = tuple[str, int, int]


def entries() -> list[Entry]:
    """Every (method, K, M)."""
    return [(method, k, m) for k, m in table_one() for method in METHODS]


def entries_of_size(k: int, m: int) -> list[Entry]:
    return [(method, k, m) for method in METHODS] if (k, m) in table_one() else []


def entry_title(method: str, k: int, m: int) -> str:
    return f"{METHODS[method]} ({k},{m}), precomputed"


def entry_name(method: str, k: int, m: int) -> str:
    return f"{method}-{k}x{m}"


def parse_entry(name: str) -> Entry:
    match = re.fullmatch(r"(?:gallery:)?([a-z]+)-(\d{1,4})x(\d{1,4})", name.lower())
    if not match:
        raise InputError(f"A gallery entry is named METHOD-KxM, such as mpd-2x16, not {name!r}.")
    return match[1], int(match[2]), int(match[3])


def _path(method: str, k: int, m: int) -> Path:
    if (method, k, m) not in entries():
        sizes = ", ".join(f"{k}x{m}" for k, m in table_one())
        raise InputError(
            f"The gallery holds {', '.join(METHODS)} at {sizes}, not {entry_name(method, k, m)}."
        )
    return FOLDER / f"{entry_name(method, k, m)}.json"


def load_entry(method: str, k: int, m: int) -> Constellation:
    design = load(_path(method, k, m))
    assert isinstance(design, Constellation)
    return design


def entry_settings(method: str, k: int, m: int) -> DesignSettings:
    """The settings that made an entry. `mpd` entries keep the paper's MED."""
    if _path(method, k, m).exists():
        return DesignSettings.from_recipe(dict(load_entry(method, k, m).recipe))
    floor = round(table_one()[k, m].med - PRINTED_ROUNDING, 6) if method == "mpd" else 0.0
    return DesignSettings(k=k, m=m, method=method, min_med=floor)


def _as_start(index: int, design: Constellation, method: str) -> Start:
    """A design as the rule for choosing among starts sees it, with a margin so that a tie keeps number 0."""
    metrics, margin = measure(design), 1e-9 * index
    mpd = metrics.mpd * metrics.full_diversity * (1 - margin)
    objective = ebn0_needed(design, TARGET_BER, "rayleigh") + 1000 * margin if method == "ber" else -mpd
    return Start(index, metrics.med, mpd, objective, 0, Stop.SEARCHED)


def rebuild(
    settings: DesignSettings,
    *,
    workers: int | None = None,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> bool:
    """Compute an entry, and store it only if it beats the one there; returns whether it did."""
    from core.methods.multistart import optimise  # reading the gallery should not wait for the compiler

    method, k, m = settings.method, settings.k, settings.m
    path = _path(method, k, m)
    result = optimise(settings, workers=workers, progress=progress, cancel=cancel)
    if result.stop == Stop.CANCELLED:
        return False  # its recipe would not rebuild it
    if path.exists():
        rivals = [
            _as_start(i, design, method) for i, design in enumerate((load_entry(method, k, m), result.design))
        ]
        if choose(rivals, settings).index == 0:
            return False
    save(replace(result.design, name=entry_title(method, k, m)), path)
    return True
