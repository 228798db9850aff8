"""MATLAB's .mat: versions 4 to 7.3 in, version 5 out.

SciPy's and HDF5's parsers are compiled code that a damaged file can crash or hang, so they run in a
child process.
"""

import io

from core.files.about import ABOUT, about_text, variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.formats.matlab_hdf5 import is_hdf5
from core.files.formats.matlab_parser import parse, prepare
from core.files.guards import damaged
from core.files.options import Account
from core.kernels.child import call_in_child
from core.model.constellation import Design
from core.model.errors import InputError

PATIENCE_SECONDS = 20.0


def _recognises(file: File) -> bool:
    """Version 4 has no signature, so it is known by its suffix and by not being text."""
    data = file.data
    version_5 = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    named = file.suffix == ".mat" and (data.startswith(b"MATLAB") or (b"\0\0" in data and not file.start))
    return version_5 or is_hdf5(data) or named


def _read(file: File, account: Account) -> Contents:
    # A slow start is not counted against the file. The second try replaces a child that ended while idle.
    if not (call_in_child(prepare) or call_in_child(prepare)):
        raise InputError("The MATLAB reader did not start; check that SciPy is installed.")
    found = call_in_child(parse, file.data, seconds=PATIENCE_SECONDS)
    if not isinstance(found, Contents):
        raise found or damaged("MATLAB")
    return found


def _write(design: Design) -> bytes:
    from scipy.io import savemat

    stream = io.BytesIO()
    savemat(stream, {variable_name(design): design.points, ABOUT: about_text(design)})
    return stream.getvalue()


MAT = Format(
    name="mat",
    title="MATLAB data",
    suffix=".mat",
    mime="application/x-matlab-data",
    recognises=_recognises,
    read=_read,
    write=_write,
)
