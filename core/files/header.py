"""What the names above a table's columns mean."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from core.model.errors import InputError

_WORDS = {
    "re": "re real reals realpart realteil inphase réel réelle reale 实部 実部 실수부",
    "im": "im imag imaginary imaginarypart imagpart imaginärteil imaginär imaginaire imaginaria "
    "immaginaria quadrature 虚部 허수부",
    "magnitude": "magnitude magnitudes mag mags abs amplitude amplitudes amp ampl radius radii rho ρ modulus "
    "module betrag 幅度",
    "phase": "phase phases ph 相位 angle angles ang arg argument theta θ phi φ winkel rad radian radians "
    "deg degree degrees",
    "bits": "bit bits binary bitlabel bitstring bitpattern",
    "user": "user users layer",
    "dimension": "dimension dim resource subcarrier",
    "label": "label labels gray mapping",
    "index": "index idx id no nr num number m point symbol codeword row unnamed",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_FILLERS = {"part", "of", "the"}
_UNITS = {"pi": "pi π", "degrees": "deg degree degrees grad", "radians": "rad radian radians"}
_COUNTED = (
    "dim dimension coord coordinate component axis var col column field unnamed resource res subcarrier sc "
    "carrier tone slot antenna ant tx pol point pt symbol sym codeword cw value val complex xi xq yi yq"
)
_COORDINATES = set(_COUNTED.split())
_COUNTERS = {"index", "idx", "id", "no", "nr", "num", "number"}


@dataclass(frozen=True)
class Column:
    """The meaning of a heading.

    Parameters
    ----------
    name, role : the heading, and its key in `_WORDS` or "" when it is unknown.
    key : the words that tie a Re column to its Im.
    """

    name: str
    role: str
    key: tuple[str, ...] = ()


def _words(name: str) -> list[str]:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", name[:200])).casefold()
    text = re.sub(r"in[- _]phase", "inphase", text).replace("°", " deg ").replace("∠", " angle ")
    text = re.sub(r"^\|(.*)\|$", r"abs \1", text)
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
    for part in ("magnitude", "phase"):
        if part in roles:
            return Column(name, part, tuple(word for word in words if word.isdecimal()))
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
    roles = {column.role for column in columns}
    if "phase" in roles and "re" not in roles:
        return columns if "magnitude" in roles else _with_magnitudes(columns)
    columns = [Column(c.name, "") if c.role in ("magnitude", "phase") else c for c in columns]
    counted = any(column.role in ("index", "label", "bits") for column in columns)
    letters = {"k": "dimension", "n": "dimension", "j": "user"} if counted else dict.fromkeys("kni", "index")
    if not any(column.role == "re" for column in columns):
        return columns
    return [c if c.role else Column(c.name, letters.get(c.name.strip().lower(), "")) for c in columns]


def _with_magnitudes(columns: list[Column]) -> list[Column]:
    """Beside an angle, r, A and mod are magnitudes, and so is "rad" if another column holds the angle."""
    letters = dict.fromkeys(("r", "a", "mod"), "magnitude")
    found = [c if c.role else _column(c.name, letters) for c in columns]
    radii = [c for c in found if [w for w in _words(c.name) if w not in c.key] == ["rad"]]
    if 2 * len(radii) == sum(c.role == "phase" for c in found):
        return [Column(c.name, "magnitude", c.key) if c in radii else c for c in found]
    return found


def named_as_parts(names: Sequence[str]) -> list[tuple[str, str]]:
    """The names that say that they are the real and the imaginary part of one array.

    >>> named_as_parts(["Imag", "Real"]), named_as_parts(["Cr", "snr", "Ci"]), named_as_parts(["A", "B"])
    ([('Real', 'Imag')], [('Cr', 'Ci')], [])
    """
    pairs = paired_names(names, "re", "im")
    free = {name.lower(): name for name in names if not any(name in pair for pair in pairs)}
    for real, imaginary in (("real", "imag"), ("re", "im"), ("r", "i"), ("i", "q")):
        for name in list(free):
            places = [f"(?<=.){real}$"] if len(real) == 1 else [f"^{real}", f"{real}$"]
            partners = sorted({re.sub(place, imaginary, name) for place in places} - {name})
            if name in free and (partner := next((other for other in partners if other in free), None)):
                pairs.append((free.pop(name), free.pop(partner)))
    return pairs


def paired_names(names: Sequence[str], first: str, second: str) -> list[tuple[str, str]]:
    """The names that differ only in having these two roles."""
    columns = name_columns(names)
    partners = {column.key: column.name for column in columns if column.role == second}
    return [(c.name, partners.pop(c.key)) for c in columns if c.role == first and c.key in partners]


def angle_unit(name: str) -> str | None:
    """The value of `--angles` that a heading states.

    >>> angle_unit("Phase (°)"), angle_unit("arg/π"), angle_unit("theta")
    ('degrees', 'pi', None)
    """
    return next((unit for unit, words in _UNITS.items() if set(words.split()) & set(_words(name))), None)


def is_in_decibels(name: str) -> bool:
    return "db" in _words(name)


def names_a_coordinate(name: str) -> bool:
    """Whether a heading only counts a dimension or a point, and so cannot name one of several designs.

    >>> [names_a_coordinate(name) for name in ("x1", "Dimension 2", "Re(b)", "R=1/3", "QPSK")]
    [True, True, True, False, False]
    """
    words = [word for word in _words(name) if _ROLES.get(word) not in ("re", "im", "magnitude", "phase")]
    letters = [word for word in words if not word.isdecimal()]
    plain = all(word in _COORDINATES or (len(word) == 1 and word not in "ru") for word in letters)
    return plain and len(words) - len(letters) <= 1


def complex_pairs(columns: Sequence[Column], roles: tuple[str, str] = ("re", "im")) -> list[tuple[int, int]]:
    """The places of the two columns of each dimension, in the order of their numbers."""
    parts: dict[tuple[str, ...], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for place, column in enumerate(columns):
        if column.role in roles:
            parts[column.key][roles.index(column.role)].append(place)
    keys = list(parts)
    numbers = {key: [int(word) for word in key if word.isdecimal()] for key in keys}
    if all(numbers.values()):
        keys.sort(key=numbers.__getitem__)
    pairs: list[tuple[int, int]] = []
    for first, second in map(parts.__getitem__, keys):
        if len(first) != len(second):
            name = columns[max(first, second, key=len)[-1]].name
            missing = roles[len(first) > len(second)]
            missing = {"re": "real part", "im": "imaginary part"}.get(missing, missing)
            raise InputError(
                f"The column {name!r:.40} has no column for its {missing}; add one or set --pairing."
            )
        pairs += zip(first, second, strict=True)
    return pairs
