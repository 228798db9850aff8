"""Which format a file is in. The content decides; the suffix only settles doubts."""

import re

from core.files.formats import FORMATS
from core.files.formats.delimited import CSV
from core.files.formats.format import File, Format
from core.model.errors import InputError

_NEVER_READ = {
    rb"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected workbook; save it as plain .xlsx",
    rb"\x80[\x02-\x05]": "a Python pickle, which can run code; save a plain numeric array",
    rb"\x1f\x8b\x08": "compressed with gzip; unpack it first",
    rb"Octave-1-[LB]": "in Octave's binary format; save it with save -v7 or save -text",
    rb"(?ms).{0,5000}?^ *\\begin\{(?:tabular|longtable|tikzpicture)": (
        "LaTeX, which is written for print and cannot be read back; save the design as .json or .csv"
    ),
    rb"%PDF-": "a PDF document; copy the table from it and paste it as text",
    rb"\{\\rtf": "a rich text (RTF) document; save it as plain text",
}


def format_of(file: File) -> Format:
    """The format that recognises the file, or a text table if none does.

    >>> format_of(File(b"[[1, 0], [0, 1]]", "pasted")).name, format_of(File(b"1;0", "a.dat")).name
    ('json', 'csv')
    """
    formats = [kind for kind in FORMATS.values() if kind.read]
    named = [kind for kind in formats if file.suffix and file.suffix in (kind.suffix, *kind.other_suffixes)]
    for kind in named:
        if kind.recognises is None or kind.recognises(file):
            return kind
    for signature, reason in _NEVER_READ.items():
        if re.match(signature, file.data):
            raise InputError(f"The file is {reason}.")
    for kind in formats:
        if kind not in named and kind.recognises and kind.recognises(file):
            return kind
    if named and (not file.start or len(file.data) < 8):
        return named[0]  # its reader names the damage
    if file.data.startswith(b"PK\x03\x04"):
        raise InputError("The file is an archive other than .xlsx or .npz; unpack it or save it as .xlsx.")
    return CSV
