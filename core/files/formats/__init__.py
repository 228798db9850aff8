"""Formats turn bytes into named arrays or cells, and designs into bytes. Each is listed here once."""

from collections.abc import Iterator, Mapping

from core.files.formats import (
    aff3ct,
    c_source,
    console,
    delimited,
    excel,
    json_files,
    latex,
    matlab,
    matlab_script,
    numpy_files,
    octave_text,
    printout,
    python_script,
    raw,
)
from core.files.formats.format import Format

FORMATS: dict[str, Format] = {
    kind.name: kind
    for kind in (
        json_files.JSON,
        delimited.CSV,
        delimited.TSV,
        delimited.TXT,
        excel.XLSX,
        matlab.MAT,
        numpy_files.NPY,
        numpy_files.NPZ,
        octave_text.OCTAVE,
        aff3ct.CB,
        aff3ct.MOD,
        raw.COMPLEX64,
        console.CONSOLE,
        printout.PRINTOUT,
        matlab_script.MATLAB,
        python_script.PYTHON,
        c_source.C,
        latex.TEX,
    )
}
"""Every format by its name. Where two recognise a file and neither has its suffix, the first reads it."""


class _Readable(Mapping[str, str]):
    def __getitem__(self, name: str) -> str:
        if FORMATS[name].read is None:
            raise KeyError(name)
        return FORMATS[name].title

    def __iter__(self) -> Iterator[str]:
        return (name for name, kind in FORMATS.items() if kind.read)

    def __len__(self) -> int:
        return sum(1 for _ in self)


READABLE = _Readable()
"""The title of each format that is read, by its name, as `FORMATS` stands at the time of use."""


def writable() -> dict[str, Format]:
    """The formats that are written, by suffix.

    >>> writable()[".cb"].title
    'AFF3CT codebook'
    """
    return {kind.suffix: kind for kind in FORMATS.values() if kind.write}
