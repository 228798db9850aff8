"""From a design to a file's bytes."""

from pathlib import Path

from numpy.typing import ArrayLike

from core.files.atomic import write_atomic
from core.files.formats import FORMATS, writable
from core.files.guards import check_size
from core.files.options import listed
from core.model.constellation import Design, as_design
from core.model.errors import InputError


def write_bytes(design: Design, suffix: str) -> bytes:
    """The design as a file; one too large to be read again is refused.

    >>> from core.model.constellation import Constellation
    >>> write_bytes(Constellation([[1, -1]]), ".csv").decode().split()
    ['index,bits,re1,im1', '0,0,1.0,0.0', '1,1,-1.0,0.0']
    """
    kind = writable().get(suffix.lower())
    if kind is None or kind.write is None:
        endings = listed(list(writable()), "or", len(FORMATS))
        raise InputError(f"The file name must end in {endings}, not {suffix!r:.40}.")
    data = kind.write(design)
    check_size(len(data), f"As {suffix} this design")
    return data


def save(design: Design | ArrayLike, path: str | Path) -> None:
    """Write a design, or its K×M or N×M×J array, in the format that the suffix names, atomically.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save([[1, -1]], path := Path(folder, "bpsk.cb"))
    ...     path.read_text().splitlines()
    ['1 1 2', '1.0 0.0 -1.0 0.0']
    """
    if not isinstance(path, str | Path):
        raise InputError(f"The file name must be text or a Path, not {path!r:.40}.")
    write_atomic(Path(path).expanduser(), write_bytes(as_design(design), Path(path).suffix))
