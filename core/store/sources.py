"""The SOURCE of a command: a file, `gallery:METHOD-KxM` or `baseline:NAME-KxM`."""

import re

from core.files import Reading, ReadOptions, read_file
from core.model.constellation import Design
from core.model.errors import InputError

_EXAMPLES = {
    "gallery": "METHOD-KxM, such as gallery:mpd-2x16",
    "baseline": "NAME-KxM, such as baseline:chen-2x8",
}


def read_source(source: str, options: ReadOptions | None = None) -> Reading:
    """The design that `source` names, and how it was read. `options` apply to files only."""
    scheme, colon, rest = source.strip().lower().partition(":")
    if not colon or scheme not in _EXAMPLES:
        return read_file(source, options)
    match = re.fullmatch(r"(.+)-([0-9]{1,9})[x×]([0-9]{1,9})", rest.strip())
    if not match:
        raise InputError(f"A {scheme} source is written {scheme}:{_EXAMPLES[scheme]}, not {source!r}.")
    name, k, m = match[1], int(match[2]), int(match[3])
    if options and options.k not in (None, k):
        raise InputError(f"{source} has K = {k}, but -K says {options.k}.")
    if scheme == "gallery":
        from core.store.gallery import load_entry

        return Reading(load_entry(name, k, m))
    from core.methods.baselines import baseline

    return Reading(baseline(name, k, m))


def load_source(source: str, options: ReadOptions | None = None) -> Design:
    """The design that `source` names."""
    return read_source(source, options).design
