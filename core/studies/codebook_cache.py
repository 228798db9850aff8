"""Each joint search runs once: its result is kept on disk, by its settings and the code's version."""

import io
import json
import threading
import zipfile
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

import numpy as np

from core.files.design_json import from_document, to_document
from core.methods.joint.results import CodebookProgress, CodebookResult, CodebookTrace
from core.methods.joint.search import design_codebook
from core.methods.joint.settings import CodebookSettings
from core.methods.results import Stop
from core.model.constellation import Codebook, Design
from core.store.recent import fingerprint
from core.store.records import Records, code_version

_CACHE = Records("codebook runs", most=300)
_PLAIN = ("score", "scores", "start_score", "stop", "seconds")


def _key(settings: CodebookSettings, start_from: Design | None) -> str:
    version = code_version("model", "kernels", "channels", "analysis", "methods")
    return json.dumps([version, settings.recipe(), start_from and fingerprint(start_from)])


@lru_cache(maxsize=16)
def _opened(settings: CodebookSettings, data: bytes) -> CodebookResult | None:
    """The same object each time, so that what is cached about its design stays cached. None if damaged."""
    with (
        suppress(ValueError, TypeError, LookupError, EOFError, zipfile.BadZipFile),
        np.load(io.BytesIO(data)) as held,
    ):
        values = json.loads(str(held["values"]))
        design, trace = from_document(values.pop("design")), CodebookTrace(held["points"], held["score"])
        values |= {"scores": tuple(values["scores"]), "stop": Stop(values["stop"])}
        if isinstance(design, Codebook):
            return CodebookResult(settings=settings, design=design, trace=trace, **values)
    return None


def known_codebook(settings: CodebookSettings, start_from: Design | None = None) -> CodebookResult | None:
    """The result of this search if it is cached, without computing anything."""
    data = _CACHE.get(_key(settings, start_from))
    return _opened(settings, data) if data else None


def cached_codebook(
    settings: CodebookSettings,
    *,
    start_from: Design | None = None,
    progress: Callable[[CodebookProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> CodebookResult:
    """What `design_codebook` gives, computed only if it is not known. A stopped search is not cached."""
    if known := known_codebook(settings, start_from):
        return known
    result = design_codebook(settings, start_from=start_from, progress=progress, cancel=cancel)
    if result.stop != Stop.CANCELLED:
        values = {name: getattr(result, name) for name in _PLAIN} | {"design": to_document(result.design)}
        np.savez(
            file := io.BytesIO(),
            values=json.dumps(values),
            points=result.trace.points,
            score=result.trace.score,
        )
        _CACHE.put(_key(settings, start_from), file.getvalue())
    return result
