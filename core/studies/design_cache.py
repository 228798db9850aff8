"""Each search runs once: its result comes with the program, or is kept on disk after its first run."""

import json
import zipfile
import zlib
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from core.methods.algorithm import SearchSettings
from core.methods.driver import search
from core.methods.results import DesignResult, Stop
from core.model.constellation import Design
from core.model.paths import DATA
from core.store.recent import fingerprint
from core.store.records import Records, code_version
from core.store.runs import pack, unpack

_CACHE = Records("design runs", most=2000, most_bytes=200_000_000)
_STOPPED = Records("stopped searches", most=100)
_CODE = ("model", "kernels", "channels", "analysis", "links", "methods")
_DAMAGED = (ValueError, TypeError, LookupError, EOFError, zipfile.BadZipFile, zlib.error)


def shipped_path(k: int, m: int) -> Path:
    """The file with this size's λ curve and its Beko design."""
    return DATA / "curves" / f"{k}x{m}.npz"


@cache
def shipped(k: int, m: int) -> tuple[DesignResult, ...]:
    """The runs of this size that come with the program; there are none outside the sizes of Table I."""
    path = shipped_path(k, m)
    return tuple(unpack(path.read_bytes())) if path.exists() else ()


@cache
def _shipped_by_recipe(k: int, m: int) -> dict[str, DesignResult]:
    return {_recipe(result.settings): result for result in shipped(k, m)}


@lru_cache(maxsize=512)
def _recipe(settings: SearchSettings) -> str:
    values = {name: float(v) if isinstance(v, int) else v for name, v in settings.recipe().items()}
    return json.dumps(values, sort_keys=True)


def _key(settings: SearchSettings, start_from: Design | None = None) -> str:
    parent = start_from and (fingerprint(start_from), start_from.name)
    return f"{code_version(*_CODE)} {_recipe(settings)} {parent}"


@lru_cache(maxsize=32)
def _opened(data: bytes | None) -> list[Any]:
    """The same objects each time, so that what is cached about a design stays cached. Empty if damaged."""
    try:
        return unpack(data) if data else []
    except _DAMAGED:
        return []


def known_design(settings: SearchSettings, start_from: Design | None = None) -> Any:
    """The result of this search if it is shipped or cached, and otherwise None. It computes nothing.

    >>> from core.methods.settings import DesignSettings
    >>> round(known_design(DesignSettings(k=2, m=16)).chosen.med, 4)
    1.1368
    """
    stored = {} if start_from else _shipped_by_recipe(getattr(settings, "k", 0), settings.m)
    result: Any = stored.get(_recipe(settings)) or next(
        iter(_opened(_CACHE.get(_key(settings, start_from)))), None
    )
    return result and replace(result, settings=settings)


def finished_starts(settings: SearchSettings, start_from: Design | None = None) -> int:
    """How many starts of this search `cached_design` need not run, as it finished them before it stopped."""
    held = _opened(_STOPPED.get(_key(settings, start_from)))
    return len(held[0].starts) if held else 0


def cached_design(settings: SearchSettings, *, start_from: Design | None = None, **options: Any) -> Any:
    """What `search` gives with these `options`, unless it is known. A stopped search goes on where it was."""
    if known := known_design(settings, start_from):
        return known
    key = _key(settings, start_from)

    def remember(held: list[Any]) -> None:
        if held:
            _STOPPED.put(key, pack(held))

    resume = _opened(_STOPPED.get(key))
    result = search(settings, start_from=start_from, remember=remember, resume=resume, **options)
    if result.stop != Stop.CANCELLED:
        _CACHE.put(key, pack([result]))
        _STOPPED.drop(key)
    return result
