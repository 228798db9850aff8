"""How a recipe names its parent, the design that was improved to make this one."""

from collections.abc import Mapping
from typing import Any

from core.model.constellation import Design

_KEYS = ("from", "start_from")
"""We write the first. Codebooks of earlier releases have the second."""


def parent_entry(parent: Design | None) -> dict[str, Any]:
    """What a recipe gains if its design was made from `parent`."""
    return {} if parent is None else {_KEYS[0]: {**parent.recipe, "name": parent.name}}


def parent_of(design: Design) -> Mapping[str, Any] | None:
    """The parent's recipe, with its name if that is known."""
    return next((design.recipe[key] for key in _KEYS if isinstance(design.recipe.get(key), Mapping)), None)


def is_parent(parent: Design, design: Design) -> bool:
    """Whether `design` was made from `parent`. That is known by its recipe, or without one by its name."""
    if parent is design or (entry := parent_of(design)) is None:
        return False
    recipe = {key: value for key, value in entry.items() if key != "name"}
    if parent.recipe:  # earlier releases gave the recipe of the codebook that a constellation was mapped to
        return parent.recipe in (recipe, recipe.get("constellation"))
    return entry.get("name", parent.name) == parent.name and not recipe.get("constellation", recipe)
