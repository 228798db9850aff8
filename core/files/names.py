"""File names made from users' names."""

import re
import unicodedata

_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_LONGEST_BYTES = 120


def safe_filename(name: str, suffix: str) -> str:
    """A name that is one plain file on every system: letters, digits, `_`, `-` and inner dots.

    >>> safe_filename("../x", ".csv"), safe_filename("CCCP 2×16, λ = 0.5", ".mat")
    ('x.csv', 'CCCP-2x16-λ-0.5.mat')
    """
    stem = unicodedata.normalize("NFKC", name).replace("×", "x")
    stem = re.sub(r"[-.]{2,}", "-", re.sub(r"[^\w.]+", "-", stem)).strip("-.")
    stem = stem.encode()[:_LONGEST_BYTES].decode(errors="ignore").rstrip("-.") or "design"
    return "_" * bool(_RESERVED_BY_WINDOWS.fullmatch(stem.partition(".")[0])) + stem + suffix
