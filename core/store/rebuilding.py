"""Compute gallery entries from their recipes, and store each only if it beats the one that is there."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.methods.joint.settings import CodebookSettings
from core.methods.results import Stop
from core.methods.settings import DesignSettings
from core.model.constellation import Codebook
from core.store import gallery
from core.store.names import parse_codebook_name

Settings = DesignSettings | CodebookSettings


def recipe_settings(name: str) -> Settings:
    """The settings that made the entry of this name, or those for a new one."""
    if not (entry := parse_codebook_name(name)):
        return gallery.entry_settings(*gallery.parse_entry(name))
    if entry in gallery.codebook_entries():
        return CodebookSettings.from_recipe(dict(gallery.load(name).recipe))
    return CodebookSettings(goal=entry[0].partition("-")[0], graph=entry[1], m=entry[2])


def rebuild(
    name: str,
    settings: Settings,
    *,
    workers: int | None = None,
    progress: Callable[[Any], None] | None = None,
    cancel: threading.Event | None = None,
) -> bool:
    """Whether the entry `name` was replaced. A cancelled run is not stored, as no recipe rebuilds it."""
    from core.methods.joint.search import design_codebook
    from core.methods.multistart import optimise  # refusing a bad name should not wait for the compiler

    stored: Any = gallery.load(name) if name in gallery.names() else None
    result: Any
    if isinstance(settings, CodebookSettings):
        result = design_codebook(settings, workers=workers, progress=progress, cancel=cancel)
        title, goal = replace(settings, seed=0).title, settings.objective
        better = (
            not isinstance(stored, Codebook)
            or goal.sign * (goal.score(stored, settings) - result.score) > 1e-6
        )
    else:
        result = optimise(settings, workers=workers, progress=progress, cancel=cancel)
        title = f"{settings.algorithm.title} ({settings.k},{settings.m})"
        better = stored is None or settings.algorithm.is_worse(stored, result.design, settings)
    if not better or result.stop == Stop.CANCELLED:
        return False
    gallery.store(name, replace(result.design, name=stored.name if stored else f"{title}, precomputed"))
    return True
