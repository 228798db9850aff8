"""The types of C and C++, with the widths that gcc gives them on 64-bit Linux."""

import ast
import re
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Type:
    """What a declaration says about a variable.

    Parameters
    ----------
    form : "number", "complex", "array", "std::array", "vector", "struct", "pointer", "reference", "auto",
        "unknown" for a type from another file, or "opaque" for one whose values are not worked out.
    number : NumPy's type of a number, or of each part of a complex one; None if that is not known.
    members, names : the type of an array's items or those of a struct's fields, and the fields' names.
    size : an array's length, where it is given.
    """

    form: str
    number: Any = None
    members: tuple["Type", ...] = ()
    names: tuple[str, ...] = ()
    size: ast.expr | None = None

    @property
    def is_list(self) -> bool:
        return self.form in ("array", "std::array", "vector")

    @property
    def innermost(self) -> "Type":
        return self.members[0].innermost if self.is_list else self


class Named(ast.Name):
    """A declared variable.

    Parameters
    ----------
    name, kind : what the evaluator calls it, and its type.
    """

    def __init__(self, name: str, kind: Type) -> None:
        self.id, self.kind = name, kind


class Cast(ast.expr):
    """A conversion, or the initialiser in a declaration.

    Parameters
    ----------
    kind : the type to convert to.
    arguments : one value, those of a constructor, or none for the type's default.
    is_call : whether they stand in round brackets after the type or the variable.
    """

    _fields = ("arguments",)

    def __init__(self, kind: Type, arguments: list[ast.expr], is_call: bool = False) -> None:
        self.kind, self.arguments, self.is_call = kind, arguments, is_call


UNKNOWN_TYPE, OPAQUE = Type("unknown"), Type("opaque")
QUALIFIERS = {
    *("const", "constexpr", "static", "extern", "volatile", "register", "inline", "restrict", "typename"),
    *("mutable", "virtual", "explicit", "final", "struct", "class", "union", "enum", "typedef"),
}
BASIC = {
    *("void", "char", "short", "int", "long", "signed", "unsigned", "float", "double", "bool", "_Bool"),
    *("auto", "complex", "_Complex", "__complex__"),
}
_COMPLEX_NAME = re.compile(
    r"complex|cplx|cmplx|cpx|(?:\b|_)(?:c[fd](?:32|64)?(?:_t)?|[fs]c\d\d(?:_t)?|cfloat|cdouble|comp"
    r"|c(?:int|i|s)?(?:8|16)(?:_t)?|cint\d*)\b",
    re.IGNORECASE,
)
_WHOLE_NAME = re.compile(r"(u?)(?:int(?:_least)?|word|[si]|(?<=u))(8|16|32|64)(?:_t)?\b|\bq(7|15|31)_t")


def type_of(node: ast.AST) -> Type:
    """The declared type of a variable, of one of its items, or of a cast."""
    if isinstance(node, ast.Subscript) and (owner := type_of(node.value)).is_list:
        return owner.members[0]
    return node.kind if isinstance(node, Named | Cast) else UNKNOWN_TYPE


def basic_type(words: list[str]) -> Type:
    """The type of words such as `unsigned short` or `float complex`.

    >>> basic_type(["unsigned", "short", "int"]).number.__name__
    'uint16'
    """
    widths = {"char": 8, "short": 16, "long": 64}
    bits = next((width for word, width in widths.items() if word in words), 32)
    number = np.dtype(f"{'u' if 'unsigned' in words else ''}int{bits}").type
    is_complex = any("complex" in word.lower() for word in words)
    if "float" in words or "double" in words or (is_complex and len(words) == 1):
        number = np.float32 if "float" in words else np.float64
    elif "bool" in words or "_Bool" in words:
        number = np.bool_
    elif words in (["auto"], ["void"]):
        return Type("auto") if words == ["auto"] else OPAQUE
    return Type("complex" if is_complex else "number", number)


def type_by_name(name: str) -> Type:
    """A type from another file, as far as its name tells.

    >>> [(kind.form, kind.number.__name__) for kind in map(type_by_name, ("q15_t", "sc16_t", "real_T"))]
    [('number', 'int16'), ('complex', 'int16'), ('number', 'float64')]
    """
    lowered, number = name.lower(), None
    if whole := _WHOLE_NAME.search(lowered):
        number = np.dtype(f"{whole[1] or ''}int{whole[2] or int(whole[3]) + 1}").type
    if _COMPLEX_NAME.search(name):
        digits = re.search(r"(?:\bs?c|_s?c)(8|16)", lowered)
        return Type("complex", np.dtype(f"int{digits[1]}").type if digits else number)
    if re.search(r"(?:real|float|double|flt)(?![2-4]$)|f32|f64", lowered):
        return Type("number", np.float64)
    number = {"size_t": np.uint64, "uint": np.uint32, "ushort": np.uint16, "uchar": np.uint8}.get(
        name, number
    )
    return Type("number", number) if number else UNKNOWN_TYPE


def is_named_like_a_type(name: str) -> bool:
    return bool(_COMPLEX_NAME.search(name) or re.search(r"_[tT]$", name))
