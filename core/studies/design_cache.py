"""Each design is computed once: it comes with the program, or is kept on disk after its first run."""

import json
import threading
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from core.methods.results import DesignProgress, DesignResult, Stop
from core.methods.settings import DesignSettings
from core.model.paths import DATA
from core.store.records import Records, code_version
from core.store.runs import pack, unpack

_CACHE = Records("design runs", most=2000, most_bytes=200_000_000)
_CODE = ("model", "kernels", "channels", "analysis", "methods")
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
def _recipe(settings: DesignSettings) -> str:
    values = {name: float(v) if isinstance(v, int) else v for name, v in settings.recipe().items()}
    return json.dumps(values, sort_keys=True)


def _key(settings: DesignSettings) -> str:
    return f"{code_version(*_CODE)} {_recipe(settings)}"


@lru_cache(maxsize=32)
def _opened(data: bytes) -> DesignResult | None:
    """The same object each time, so that what is cached about its design stays cached."""
    try:
        return unpack(data)[0]
    except _DAMAGED:
        return None


def known_design(settings: DesignSettings) -> DesignResult | None:
    """The result of these settings if it is shipped or cached, without computing anything.

    >>> round(known_design(DesignSettings(k=2, m=16)).chosen.med, 4)
    1.1368
    """
    result = _shipped_by_recipe(settings.k, settings.m).get(_recipe(settings))
    if result is None and (data := _CACHE.get(_key(settings))):
        result = _opened(data)
    return result and replace(result, settings=settings)


def cached_design(
    settings: DesignSettings,
    *,
    workers: int | None = None,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> DesignResult:
    """What `optimise(settings)` gives, computed only if it is not known. A stopped run is not cached."""
    if known := known_design(settings):
        return known
    from core.methods.multistart import optimise  # a known design opens without the compiler

    result = optimise(settings, workers=workers, progress=progress, cancel=cancel)
    if result.stop != Stop.CANCELLED:
        _CACHE.put(_key(settings), pack([result]))
    return result
