"""Compute gallery entries from their recipes, and store each only if it beats the one that is there."""

from dataclasses import replace
from typing import Any

from core.methods.algorithm import SearchSettings
from core.methods.driver import search
from core.methods.joint.settings import CodebookSettings
from core.methods.results import Stop
from core.store import gallery
from core.store.names import parse_codebook_name


def recipe_settings(name: str) -> SearchSettings:
    """The settings that made the entry of this name, or those for a new one."""
    if not (entry := parse_codebook_name(name)):
        return gallery.entry_settings(*gallery.parse_entry(name))
    if entry in gallery.codebook_entries():
        return CodebookSettings.from_recipe(gallery.load(name).recipe)
    return CodebookSettings(goal=entry[0].partition("-")[0], graph=entry[1], m=entry[2])


def rebuild(name: str, settings: SearchSettings, **options: Any) -> bool:
    """Whether the entry `name` was replaced. The `options` go to `search`.

    A cancelled run is not stored, as no recipe rebuilds it.
    """
    stored, result = gallery.load(name) if name in gallery.names() else None, search(settings, **options)
    if result.stop == Stop.CANCELLED:
        return False
    if stored and not settings.algorithm.is_worse(stored, result.design, settings):
        return False
    title = stored.name if stored else f"{replace(settings, seed=0).title}, precomputed"
    gallery.store(name, replace(result.design, name=title))
    return True
