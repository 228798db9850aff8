"""The best designs this project has computed: the files in data/gallery, each with its recipe."""

import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import core.files as files
from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed
from core.methods.choice import choose
from core.methods.results import DesignProgress, Start, Stop
from core.methods.settings import METHODS, TARGET_BER, DesignSettings
from core.model.constellation import Constellation, Design
from core.model.errors import InputError
from core.model.paths import DATA
from core.store.names import codebook_name, parse_codebook_name, parse_sized_name, sized_name
from core.store.published import PRINTED_ROUNDING, table_one

FOLDER = DATA / "gallery"

Entry = tuple[str, int, int]
CodebookEntry = tuple[str, str, int]

entry_name = sized_name


def _stored() -> list[str]:
    return [path.stem for path in FOLDER.glob("*.json")]


def entries() -> list[Entry]:
    """The (method, K, M) of every stored constellation, by size and then in the order of the methods."""
    found = [parse_sized_name(name) for name in _stored() if not parse_codebook_name(name)]
    order = {method: place for place, method in enumerate(METHODS)}
    return sorted((e for e in found if e[0] in order), key=lambda e: (e[1], e[2], order[e[0]]))


def codebook_entries() -> list[CodebookEntry]:
    """The (goal, graph, M) of every stored codebook, by graph, M and goal."""
    return sorted(filter(None, map(parse_codebook_name, _stored())), key=lambda e: (e[1], e[2], e[0]))


def names() -> list[str]:
    """Every name that `load` takes: the constellations, then the codebooks."""
    return [sized_name(*e) for e in entries()] + [codebook_name(*e) for e in codebook_entries()]


def entries_of_size(k: int, m: int) -> list[Entry]:
    return [entry for entry in entries() if entry[1:] == (k, m)]


def entry_title(method: str, k: int, m: int) -> str:
    return f"{METHODS[method]} ({k},{m}), precomputed"


def parse_entry(name: str) -> Entry:
    return parse_sized_name(name.lower().removeprefix("gallery:"), "gallery:mpd-2x16")


def _path(name: str) -> Path:
    return FOLDER / f"{name}.json"


def load(name: str) -> Design:
    """The entry named METHOD-KxM or scma-GOAL-GRAPH-M, with or without "gallery:" before it.

    >>> load("mpd-2x16").points.shape
    (2, 16)
    """
    if codebook := parse_codebook_name(name.lower().removeprefix("gallery:")):
        name, held = codebook_name(*codebook), [codebook_name(*e) for e in codebook_entries()]
        offer = f"the codebooks {', '.join(held)}"
    else:
        method, k, m = parse_entry(name)
        name, stored = entry_name(method, k, m), entries()
        sizes = ", ".join(f"{e[1]}x{e[2]}" for e in stored if e[0] == method)
        methods = ", ".join(dict.fromkeys(e[0] for e in stored))
        offer = f"{method} at {sizes}" if sizes else f"designs by the methods {methods}"
    if name not in _stored():
        raise InputError(f"The gallery holds {offer}, not {name}.")
    return files.load(_path(name))


def load_entry(method: str, k: int, m: int) -> Constellation:
    design = load(entry_name(method, k, m))
    assert isinstance(design, Constellation)
    return design


def entry_settings(method: str, k: int, m: int) -> DesignSettings:
    """The settings that made an entry, or those for a new one. `mpd` entries keep the paper's MED."""
    if (method, k, m) in entries():
        return DesignSettings.from_recipe(dict(load_entry(method, k, m).recipe))
    row = table_one().get((k, m))
    floor = round(row.med - PRINTED_ROUNDING, 6) if row and method == "mpd" else 0.0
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
    path = _path(entry_name(method, k, m))
    result = optimise(settings, workers=workers, progress=progress, cancel=cancel)
    if result.stop == Stop.CANCELLED:
        return False  # its recipe would not rebuild it
    if path.exists():
        rivals = [
            _as_start(i, design, method) for i, design in enumerate((load_entry(method, k, m), result.design))
        ]
        if choose(rivals, settings).index == 0:
            return False
    files.save(replace(result.design, name=entry_title(method, k, m)), path)
    return True
