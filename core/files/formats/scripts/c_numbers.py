"""C's arithmetic. A number is a NumPy scalar of its C type.

A whole number in a variable of unknown type is Python's `int`. It has the operations that give the same
whether that type is whole or floating. What C leaves undefined is not evaluated.
"""

import cmath
import math
import operator
import re
from typing import Any

import numpy as np

from core.files.formats.scripts.limits import Unevaluable

_LITERAL = re.compile(
    r"(0x[0-9a-f]+|0b[01]+|[0-9]+)([ul]{0,3})|((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)([fl]?[ij]?[fl]?)"
)
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SIGNS: dict[str, Any] = {"+": operator.pos, "-": operator.neg}
_BITS = {"&": operator.and_, "|": operator.or_, "^": operator.xor}
_COMPARISONS = {
    **{"==": operator.eq, "!=": operator.ne, "<": operator.lt},
    **{"<=": operator.le, ">": operator.gt, ">=": operator.ge},
}
_WHOLE = (np.int32, np.uint32, np.int64, np.uint64)
"""The types in which whole numbers are worked out. Of two, the later one is taken."""
_ANALYTIC = ("sqrt", "exp", "cos", "sin", "tan", "log", "log10", "atan", "acos", "asin")
_REAL = {name: getattr(math, name) for name in (*_ANALYTIC, "log2", "floor", "ceil", "fabs", "pow")}
_COMPLEX: dict[str, Any] = {name: getattr(cmath, name) for name in _ANALYTIC} | {"pow": pow}
_PARTS: dict[str, Any] = {
    **{"real": lambda z: z.real, "imag": lambda z: z.imag, "abs": abs, "arg": cmath.phase},
    **{"norm": lambda z: z.real**2 + z.imag**2, "conj": complex.conjugate},
}


def literal(text: str) -> Any:
    """A number with the type that its digits and suffix give it.

    >>> [type(literal(text)).__name__ for text in ("1", "0xFFFFFFFF", "4294967295", "1u", "1.f")]
    ['int32', 'uint32', 'int64', 'uint32', 'float32']
    """
    if len(text) > 100 or not (match := _LITERAL.fullmatch(text.lower())):
        raise Unevaluable
    if match[3]:
        suffix, size = match[4], float(match[3])
        return _floating("f" in suffix, bool(suffix.strip("fl")))(size * 1j if suffix.strip("fl") else size)
    value, decimal = int(re.sub(r"^0(?=[0-9])", "0o", match[1]), 0), match[1][0] != "0"
    for kind in _WHOLE[2:] if "l" in match[2] else _WHOLE:
        unsigned = kind in _WHOLE[1::2]
        if (unsigned if "u" in match[2] else not (unsigned and decimal)) and value <= np.iinfo(kind).max:
            return kind(value)
    raise Unevaluable


def _floating(single: bool, is_complex: bool) -> Any:
    if is_complex:
        return np.complex64 if single else np.complex128
    return np.float32 if single else np.float64


def converted(value: Any, kind: Any) -> Any:
    """A real number as one of another type. Whole numbers wrap, as gcc and every usual compiler has it."""
    if not isinstance(value, int | np.integer | np.floating | np.bool_):
        raise Unevaluable
    if not issubclass(kind, np.integer):
        return kind(value)
    limits, whole = np.iinfo(kind), int(value)
    if isinstance(value, np.floating) and not limits.min <= whole <= limits.max:
        raise Unevaluable
    return kind((whole - limits.min) % 2**limits.bits + limits.min)


def complex_number(real: Any, imaginary: Any, part: Any) -> Any:
    """One with whole parts is Python's `complex`, which has no arithmetic here."""
    value = complex(*(converted(number, part or np.float64) for number in (real, imaginary)))
    return value if part and issubclass(part, np.integer) else _floating(part is np.float32, True)(value)


def _promoted(value: Any) -> Any:
    if type(value) is not int and not isinstance(value, np.number | np.bool_):
        raise Unevaluable
    return np.int32(value) if isinstance(value, np.generic) and value.itemsize < 4 else value


def _exact(value: int, kind: Any) -> Any:
    """The result of an operation on whole numbers, where only unsigned ones may wrap."""
    if issubclass(kind, np.signedinteger) and not np.iinfo(kind).min <= value <= np.iinfo(kind).max:
        raise Unevaluable
    return converted(value, kind)


def unary(sign: str, value: Any) -> Any:
    value = _promoted(value)
    if sign == "!":
        return np.int32(value == 0)
    if sign in ("-", "~") and isinstance(value, np.integer):
        return _exact(-int(value) if sign == "-" else ~int(value), type(value))
    return _SIGNS[sign](value)


def binary(sign: str, left: Any, right: Any) -> Any:
    operands = left, right = _promoted(left), _promoted(right)
    if floating := [value for value in operands if isinstance(value, np.inexact)]:
        single = all(isinstance(value, np.float32 | np.complex64) for value in floating)
        left, right = (_floating(single, isinstance(value, np.complexfloating))(value) for value in operands)
        if sign not in _COMPARISONS:
            return _ARITHMETIC[sign](left, right)
        return np.int32(_COMPARISONS[sign](left.item(), right.item()))
    if int in map(type, operands):
        if sign not in ("+", "-", "*") or any(isinstance(value, np.unsignedinteger) for value in operands):
            raise Unevaluable
        return int(_exact(_ARITHMETIC[sign](int(left), int(right)), np.int32))
    if sign in ("<<", ">>"):
        if not 0 <= right < 8 * left.itemsize:
            raise Unevaluable
        return _exact(int(left) << int(right) if sign == "<<" else int(left) >> int(right), type(left))
    kind = max(map(type, operands), key=_WHOLE.index)
    left, right = (int(converted(value, kind)) for value in operands)
    if sign in _COMPARISONS:
        return np.int32(_COMPARISONS[sign](left, right))
    if sign in ("/", "%"):
        quotient = _exact(abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1), kind)
        return quotient if sign == "/" else kind(left - int(quotient) * right)
    return _exact((_ARITHMETIC | _BITS)[sign](left, right), kind)


def call(name: str, arguments: list[Any], overloaded: bool) -> Any:
    """A function of math.h or complex.h; in C++, where they are `overloaded`, also one of <complex>."""
    arguments = [_promoted(value) for value in arguments]
    has_complex = any(isinstance(value, np.complexfloating) for value in arguments)
    single = overloaded and all(isinstance(value, np.float32 | np.complex64) for value in arguments)
    if name == "abs" and not has_complex:
        (value,) = arguments
        if not (isinstance(value, np.int32) or (overloaded and not isinstance(value, np.unsignedinteger))):
            raise Unevaluable  # C would cut off the fraction, and C++ would not
        return unary("-", value) if value < 0 else value
    if name == "polar" and not has_complex:
        return _floating(single, True)(cmath.rect(*map(float, arguments)))
    known = _REAL.keys() | _PARTS.keys()
    if name not in known and name[-1:] in ("f", "l") and {name[:-1], name[1:-1]} & known:
        name, single, overloaded = name[:-1], name[-1] == "f", False
    elif name not in known:
        single = False
    numbers = [_floating(single, isinstance(value, np.complexfloating))(value).item() for value in arguments]
    if name in _REAL and not has_complex:
        return _floating(single, False)(_REAL[name](*numbers))
    if name not in known and name.startswith("c"):
        name = name[1:]
    elif name != "conj" and not (overloaded and has_complex):
        raise Unevaluable
    value = (_COMPLEX | _PARTS)[name](*map(complex, numbers))
    return _floating(single, isinstance(value, complex))(value)
