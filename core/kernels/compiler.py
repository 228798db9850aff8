"""How every kernel is compiled and kept on disk. This module and `lanes` alone use numba's internals."""

import hashlib
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.registry import cpu_target
from numba.core.targetconfig import ConfigStack

_ROOT = Path(__file__).parents[2]
_DEFAULTS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "forceinline": True}
_IMPORT = re.compile(rb"^from (core[\w.]*) import", re.MULTILINE)


class _HelpersByArithmetic(dict[Any, Any]):
    """numba's table of its own compiled helpers, such as that for `x**2`, kept apart by the caller's rules.

    A helper inherits `fastmath` from the first kernel that needs it, and numba then gives it to all others.
    A kernel's rounding, and so a seeded design, would depend on which kernel had been compiled first.
    """

    @staticmethod
    def _with_rules(key: Any) -> Any:
        flags = ConfigStack.top_or_none()
        return key, frozenset(flags.fastmath.flags if flags and flags.fastmath else ())

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(self._with_rules(key), default)

    def __getitem__(self, key: Any) -> Any:
        return super().__getitem__(self._with_rules(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(self._with_rules(key), value)


cpu_target.target_context.cached_internal_func = _HelpersByArithmetic()


@cache
def _source(module: str) -> bytes:
    """Empty for a package, and for a module outside the project."""
    try:
        return (_ROOT / f"{module.replace('.', '/')}.py").read_bytes()
    except OSError:
        return b""


@cache
def source_digest(module: str) -> str:
    """A digest of a module's source and of every module of `core` that it imports names from, however far."""
    modules = [module]
    for name in modules:
        modules += [m for m in map(bytes.decode, _IMPORT.findall(_source(name))) if m not in modules]
    return hashlib.sha256(b"\0".join(map(_source, modules))).hexdigest()


def compiled(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """A decorator like `numba.njit`, for code that lets other threads run and is cached where it can be.

    numba renews a cached kernel only when the kernel's own file changes, although the code that it calls is
    compiled into it. So the cache is stamped with `source_digest`. Where no folder can be written to, the
    kernel is compiled in each process.

    A kernel is inlined into the kernels that call it. Otherwise a process that has just compiled it calls
    another copy than a process that read the cache does, and the two round differently.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        kernel: Any = njit(**_DEFAULTS | options)(function)
        with suppress(RuntimeError, AttributeError):  # no cache folder; or numba's compiler is switched off
            kernel.enable_caching()
            if _source(function.__module__):
                kernel._cache._cache_file._source_stamp = source_digest(function.__module__)
        return kernel

    return decorate


kernel = compiled(fastmath={"reassoc", "contract", "arcp", "nsz"})
"""Compiles numerical code whose sums may be reordered."""
