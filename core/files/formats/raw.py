"""Raw samples as GNU Radio writes them: Re and Im in turn as little-endian 32-bit floats, with no header."""

import numpy as np

from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.options import Account
from core.model.errors import InputError


def _read(file: File, account: Account) -> Contents:
    if len(file.data) % 8:
        raise InputError(f"Each complex64 sample takes 8 bytes, which does not divide {len(file.data):,}.")
    contents = Contents()
    contents.add("samples", np.frombuffer(file.data, "<c8"))
    return contents


COMPLEX64 = Format(
    name="complex64",
    title="Raw complex64 samples (GNU Radio)",
    suffix=".cfile",
    other_suffixes=(".cf32", ".fc32", ".32fc", ".c64", ".complex64", ".cf", ".iq"),
    read=_read,
)
