"""Formats turn bytes into named arrays or cells, and designs into bytes. Each is listed here once."""

from core.files.formats import aff3ct, delimited, excel, json_files, latex, matlab, numpy_files
from core.files.formats.format import Format

FORMATS: dict[str, Format] = {
    kind.suffix: kind
    for kind in (
        json_files.JSON,
        delimited.CSV,
        delimited.TSV,
        delimited.TXT,
        excel.XLSX,
        matlab.MAT,
        numpy_files.NPY,
        numpy_files.NPZ,
        aff3ct.CB,
        latex.TEX,
    )
}
"""Every format by its suffix. Where two recognise a file and neither has its suffix, the first reads it."""


def readable() -> dict[str, Format]:
    """The formats that are read, by name."""
    return {kind.name: kind for kind in FORMATS.values() if kind.read}


def writable() -> dict[str, Format]:
    """The formats that are written, by suffix.

    >>> writable()[".cb"].title
    'AFF3CT codebook'
    """
    return {suffix: kind for suffix, kind in FORMATS.items() if kind.write}
