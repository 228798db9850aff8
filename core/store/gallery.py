"""The best designs this project has computed: the files in data/gallery, each with its recipe."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import core.files as files
from core.methods.catalogue import METHODS
from core.methods.driver import search
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import DesignSettings
from core.methods.trace import Stop
from core.model.constellation import Constellation, Design, as_constellation
from core.model.errors import InputError
from core.model.paths import DATA
from core.store.names import codebook_name, parse_codebook_name, parse_sized_name, sized_name
from core.store.published import PRINTED_ROUNDING, table_one

FOLDER = DATA / "gallery"

Entry = tuple[str, int, int]
CodebookEntry = tuple[str, str, int]


def _stored() -> list[str]:
    return [path.stem for path in FOLDER.glob("*.json")]


def _method(name: str) -> str:
    """A design for another link has a variant after its method, as in gmi-rayleigh-r80."""
    return name if name in METHODS else name.partition("-")[0]


def entries() -> list[Entry]:
    """The (method, K, M) of every stored constellation, by size and then in the order of the methods."""
    found = [parse_sized_name(name) for name in _stored() if not parse_codebook_name(name)]
    order = {method: place for place, method in enumerate(METHODS)}
    known = (entry for entry in found if _method(entry[0]) in order)
    return sorted(known, key=lambda e: (e[1], e[2], order[_method(e[0])], e[0]))


def codebook_entries() -> list[CodebookEntry]:
    """The (goal, graph, M) of every stored codebook, by graph, M and goal."""
    return sorted(filter(None, map(parse_codebook_name, _stored())), key=lambda e: (e[1], e[2], e[0]))


def names() -> list[str]:
    """Every name that `load` takes: the constellations, then the codebooks."""
    return [sized_name(*e) for e in entries()] + [codebook_name(*e) for e in codebook_entries()]


def entries_of_size(k: int, m: int) -> list[Entry]:
    return [entry for entry in entries() if entry[1:] == (k, m)]


def entry_title(method: str, k: int, m: int) -> str:
    return load_entry(method, k, m).name


def parse_entry(name: str) -> Entry:
    return parse_sized_name(name.lower().removeprefix("gallery:"), "gallery:mpd-2x16")


def canonical_name(name: str) -> str:
    """A name as `names` gives it: in lower case, and without "gallery:"."""
    codebook = parse_codebook_name(name.lower().removeprefix("gallery:"))
    return codebook_name(*codebook) if codebook else sized_name(*parse_entry(name))


def _path(name: str) -> Path:
    return FOLDER / f"{name}.json"


def _entries_like(name: str) -> str:
    if parse_codebook_name(name):
        return "the codebooks " + ", ".join(codebook_name(*entry) for entry in codebook_entries())
    method, stored = parse_entry(name)[0], entries()
    if sizes := [f"{k}x{m}" for other, k, m in stored if other == method]:
        return f"{method} at {', '.join(sizes)}"
    return "designs by the methods " + ", ".join(dict.fromkeys(entry[0] for entry in stored))


def load(name: str) -> Design:
    """The entry named METHOD-KxM or scma-GOAL-GRAPH-M, with or without "gallery:" before it.

    >>> load("mpd-2x16").points.shape
    (2, 16)
    """
    if (name := canonical_name(name)) not in _stored():
        raise InputError(f"The gallery holds {_entries_like(name)}, not {name}.")
    return files.load(_path(name))


def load_entry(method: str, k: int, m: int) -> Constellation:
    return as_constellation(load(sized_name(method, k, m)))


def entry_settings(name: str) -> Any:
    """The settings that made an entry, or those for a new one. `mpd` entries keep the paper's MED."""
    codebook = parse_codebook_name(name)
    if name in _stored():
        return (CodebookSettings if codebook else DesignSettings).from_recipe(load(name).recipe)
    if codebook:
        return CodebookSettings(goal=codebook[0].partition("-")[0], graph=codebook[1], m=codebook[2])
    method, k, m = parse_entry(name)
    row = table_one().get((k, m))
    floor = round(row.med - PRINTED_ROUNDING, 6) if row and method == "mpd" else 0.0
    return DesignSettings(k=k, m=m, method=method, min_med=floor)


def rebuild(name: str, settings: Any, **options: Any) -> bool:
    """Search with these `options`, and store a whole run's design if it beats the entry. Says if it did."""
    stored, result = load(name) if name in _stored() else None, search(settings, **options)
    better = stored is None or settings.algorithm.is_worse(stored, result.design, settings)
    if not better or result.stop == Stop.CANCELLED:
        return False
    title = stored.name if stored else f"{replace(settings, seed=0).title}, precomputed"
    files.save(replace(result.design, name=title), _path(name))
    return True
