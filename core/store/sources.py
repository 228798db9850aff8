"""The SOURCE of a command: a file, `gallery:NAME` or `baseline:NAME-KxM`."""

from core.files import Reading, ReadOptions, read_file
from core.files.reading import check_k, design_with_warning
from core.model.constellation import Design
from core.store.names import parse_sized_name


def read_source(source: str, options: ReadOptions | None = None) -> Reading:
    """The design that `source` names, and how it was read. `options` apply to files only.

    >>> read_source("baseline:chen-2x8").design.points.shape
    (2, 8)
    """
    scheme, colon, name = source.strip().lower().partition(":")
    design: Design
    if colon and scheme == "gallery":
        from core.store import gallery

        design = gallery.load(name)
    elif colon and scheme == "baseline":
        from core.methods.baselines import baseline

        design = baseline(*parse_sized_name(name, "baseline:chen-2x8"))
    else:
        return read_file(source, options)
    check_k(design, options.k if options else None, source)
    return Reading(design)


def load_source(source: str, options: ReadOptions | None = None) -> Design:
    """The design that `source` names.

    Judgements made in reading a file come as a `ReadingNote` warning; `read_source` returns them instead.

    >>> load_source("gallery:mpd-2x16").points.shape
    (2, 16)
    """
    return design_with_warning(read_source(source, options), source)
