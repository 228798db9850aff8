"""The expressions of MATLAB and Octave.

`[a b; c]` and `{a, b}` become operations on lists of rows, `x(1)` a call, `x{1}` a subscript, and the
colon of `x(:)` becomes `...`.
"""

import ast
import re
from typing import ClassVar

from core.files.formats.scripts.parsing import Expressions, Unparsed
from core.files.formats.scripts.trees import UNKNOWN, Operation

_LEVELS = ("||", "&&", "|", "&", "< <= > >= == ~=", ":", "+ -", "* / .* ./ \\ .\\")
_SIGNS = ("+", "-", "~")


class MatlabExpressions(Expressions):
    levels: ClassVar = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
    assigning = frozenset(f"{sign}=" for sign in ("", "+", "-", "*", "/", "^", ".*", "./", ".^", "|", "&"))

    def operand(self) -> ast.expr:
        """Powers and transposes bind more tightly than signs, and are read from the left."""
        if sign := self.accept(*_SIGNS):
            return Operation(sign, [self.operand()])
        value = self._indexed()
        while sign := self.accept("^", ".^", "'", ".'"):
            signed = self.word in _SIGNS
            value = Operation(sign, [value] if "'" in sign else [value, self._exponent()])
            if "^" in sign and signed and self.word in ("^", ".^"):
                raise Unparsed  # MATLAB and Octave differ on a^-b^c
        return value

    def _exponent(self) -> ast.expr:
        sign = self.accept(*_SIGNS)
        return Operation(sign, [self._exponent()]) if sign else self._indexed()

    def _indexed(self) -> ast.expr:
        word = self.take()
        if word in ("[", "{"):
            return Operation(word, self._rows("]" if word == "[" else "}"))
        if word == "(":
            inner = self.binary()
            self.expect(")")
            return Operation(word, [inner])
        if word[0] == '"':
            return ast.Constant(word[1:-1])
        if re.match(r"\.?[0-9]", word):
            size = float(word.lower().rstrip("ij").replace("d", "e"))
            return ast.Constant(complex(0, size) if word[-1] in "ijIJ" else size)
        if not word.isidentifier():
            raise Unparsed
        value: ast.expr = ast.Name(word)
        while sign := self.accept("(", "{", "."):
            if sign == "(":
                value = ast.Call(value, self.listed(self._index, ")"), [])
            elif sign == "{":
                value = ast.Subscript(value, ast.List(self.listed(self._index, "}")))
            elif self.word.isidentifier():
                value = ast.Attribute(value, self.take())
            else:
                raise Unparsed
        return value

    def _index(self) -> ast.expr:
        return ast.Constant(...) if self.accept(":") else self.binary()

    def _rows(self, closing: str) -> list[ast.expr]:
        rows: list[list[ast.expr]] = [[]]
        while not self.accept(closing):
            if self.accept(";"):
                rows.append([])
            elif not self.accept(","):
                ignored = self.word == "~" and self.ahead(1) in (",", closing)  # as in [~, n] = size(x)
                rows[-1].append(ast.Name(self.take() and UNKNOWN * 2) if ignored else self.binary())
                if self.word not in (",", ";", closing):
                    raise Unparsed
        return [ast.List(row) for row in rows if row]
