"""File names made from users' names."""

import re
import unicodedata

from core.files.formats import writable

_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_LONGEST_BYTES = 120


def safe_filename(name: str, suffix: str) -> str:
    """A name that is one plain file on every system: letters, digits, `_`, `-` and inner dots.

    >>> safe_filename("../x", ".csv"), safe_filename("CCCP 2×16, λ = 0.5", ".mat")
    ('x.csv', 'CCCP-2x16-λ-0.5.mat')

    MATLAB and Python call a script by its file name, so that must be an identifier.

    >>> safe_filename("16-QAM, λ = 0.5", ".m")
    'design_16_QAM_0_5.m'
    """
    stem = unicodedata.normalize("NFKC", name).replace("×", "x")
    stem = re.sub(r"[-.]{2,}", "-", re.sub(r"[^\w.]+", "-", stem)).strip("-.")
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore").rstrip("-.") or "design"
    if (kind := writable().get(suffix)) and kind.is_program:
        stem = "_".join(re.findall(r"[A-Za-z0-9]+", stem))
        usable = stem[:1].isalpha() and not _RESERVED_BY_WINDOWS.fullmatch(stem)
        stem = (stem if usable else f"design_{stem}")[:63].rstrip("_")
    return f"_{stem}{suffix}" if _RESERVED_BY_WINDOWS.fullmatch(stem.partition(".")[0]) else stem + suffix
