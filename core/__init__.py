"""Constellation Lab: design and understand multi-dimensional constellations.

The names in `__all__` are the public interface, which later releases keep. The modules are internal.
"""

from importlib import import_module
from typing import Any

# Each name is imported when first used, so that a command does not wait for parts it never needs.
_HOMES = {
    "BerSettings": "link.curves",
    "Codebook": "constellation",
    "Constellation": "constellation",
    "DesignSettings": "design.settings",
    "InputError": "errors",
    "ReadOptions": "files",
    "ScmaLink": "link.links",
    "SingleUserLink": "link.links",
    "build_codebook": "link.scma",
    "ebn0_needed": "link.union_bound",
    "load_source": "sources",
    "measure": "metrics",
    "optimise": "design.multistart",
    "optimise_labels": "design.improve",
    "polish": "design.improve",
    "save": "files",
    "simulate": "link.monte_carlo",
    "union_bound": "link.union_bound",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'core' has no attribute {name!r}")
    return getattr(import_module(f"core.{_HOMES[name]}"), name)
