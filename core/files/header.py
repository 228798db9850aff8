"""What the names above a table's columns mean."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from core.model.errors import InputError

_WORDS = {
    "re": "re real reals realpart realteil inphase réel réelle",
    "im": "im imag imaginary imaginarypart imagpart imaginärteil imaginär imaginaire quadrature",
    "phase": "phase angle arg theta phi",
    "bits": "bit bits binary bitlabel bitstring bitpattern",
    "user": "user users layer",
    "dimension": "dimension dim resource subcarrier",
    "label": "label labels gray mapping",
    "index": "index idx id no nr num number m point symbol codeword row unnamed",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_FILLERS = {"part", "of", "the"}
_COUNTERS = {"index", "idx", "id", "no", "nr", "num", "number"}


@dataclass(frozen=True)
class Column:
    """`role` is a key of `_WORDS`, or "" when unknown; `key` is what ties a Re column to its Im."""

    name: str
    role: str
    key: tuple[str, ...] = ()


def _words(name: str) -> list[str]:
    text = unicodedata.normalize("NFKC", name[:200]).casefold()
    text = re.sub(r"in[- _]phase", "inphase", text)
    return [word for word in re.findall(r"[^\W\d_]+|\d+", text) if word not in _FILLERS]


def _column(name: str, letters: dict[str, str]) -> Column:
    words = _words(name)
    roles = [_ROLES.get(word) or letters.get(word, "") for word in words]
    for part in ("re", "im"):
        if part in roles:
            return Column(name, part, tuple(w for w, role in zip(words, roles, strict=True) if role != part))
    if not words:
        return Column(name, "index" if name.strip() == "#" else "")
    if re.fullmatch(r"(b|bit)\d+", "".join(words)):
        return Column(name, "bits", (words[1],) if len(words) > 1 else ())
    if "phase" in roles:
        return Column(name, "phase")
    if any(word.isdigit() for word in words) and words[0] != "unnamed":
        return Column(name, "")  # "point 3" or "dim 2" heads coordinates
    known = [role for word, role in zip(words, roles, strict=True) if word not in _COUNTERS]
    if "bits" in known[:2]:
        return Column(name, "bits")
    return Column(name, known[0] if known else "index")


def name_columns(names: Sequence[str]) -> list[Column]:
    """The role of each column.

    >>> [column.role for column in name_columns(["Bits", "I1", "Q1", "energy"])]
    ['bits', 're', 'im', '']
    """
    columns = [_column(name, {}) for name in names]
    if not any(column.role in ("re", "im") for column in columns):
        for first, second in ("iq", "xy"):
            lettered = [_column(name, {first: "re", second: "im"}) for name in names]
            count = Counter(column.role for column in lettered)
            unknown = [column for column in lettered if column.name and not column.role]
            if count["re"] == count["im"] > 0 and (first == "i" or not unknown):
                columns = lettered
                break
    counted = any(column.role in ("index", "label", "bits") for column in columns)
    letters = {"k": "dimension", "n": "dimension", "j": "user"} if counted else dict.fromkeys("kni", "index")
    if not any(column.role == "re" for column in columns):
        return columns
    return [c if c.role else Column(c.name, letters.get(c.name.strip().lower(), "")) for c in columns]


def complex_pairs(columns: Sequence[Column]) -> list[tuple[int, int]]:
    """The places of the Re and the Im column of each dimension, in the order of their numbers."""
    parts: dict[tuple[str, ...], dict[str, list[int]]] = defaultdict(lambda: {"re": [], "im": []})
    for place, column in enumerate(columns):
        if column.role in ("re", "im"):
            parts[column.key][column.role].append(place)
    keys = list(parts)
    numbers = {key: [int(word) for word in key if word.isdecimal()] for key in keys}
    if all(numbers.values()):
        keys.sort(key=numbers.__getitem__)
    pairs: list[tuple[int, int]] = []
    for key in keys:
        real, imaginary = parts[key]["re"], parts[key]["im"]
        if len(real) != len(imaginary):
            name = columns[max(real, imaginary, key=len)[-1]].name
            missing = "imaginary" if len(real) > len(imaginary) else "real"
            raise InputError(
                f"The column {name!r:.40} has no column for its {missing} part; add one or set --pairing."
            )
        pairs += zip(real, imaginary, strict=True)
    return pairs
