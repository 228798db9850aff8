"""The expressions, types and declarators of C and C++."""

import ast
from collections import ChainMap, Counter
from dataclasses import dataclass, field, replace
from typing import ClassVar

from core.files.formats.scripts import c_numbers
from core.files.formats.scripts.c_types import (
    BASIC,
    OPAQUE,
    QUALIFIERS,
    Cast,
    Named,
    Type,
    basic_type,
    is_named_like_a_type,
    type_by_name,
    type_of,
)
from core.files.formats.scripts.limits import FAILURES
from core.files.formats.scripts.parsing import Expressions, Token, Unparsed, changing
from core.files.formats.scripts.trees import UNKNOWN, Operation, names_read, roots

_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_TEMPLATES = {"vector": "vector", "valarray": "vector", "array": "std::array"}


@dataclass
class Variable:
    """A declared name.

    Parameters
    ----------
    name : what the evaluator calls it, which differs from the name of any variable that it hides.
    kind : its type.
    targets : the variables that it may point or refer to.
    has_value : whether its declaration gives it one.
    """

    name: str
    kind: Type
    targets: set[str] = field(default_factory=set)
    has_value: bool = True


class Names:
    """What each name stands for at some place in the source."""

    def __init__(self) -> None:
        self.visible: ChainMap[str, Variable | Type] = ChainMap()
        self.taken: dict[str, Variable] = {}
        self.declared: Counter[str] = Counter()
        self.fields: list[Variable] = []
        """What has been declared in the present struct."""

    def declare(self, name: str, kind: Type, line: int, has_value: bool = True) -> Variable:
        earlier, own = self.visible.maps[0].get(name), name
        if isinstance(earlier, Variable) and not earlier.has_value:
            own = earlier.name
        else:
            self.declared[name] += 1
            while own in self.taken:
                own = f"{name} (line {line})" if own == name else f"{name} (line {line}, {len(self.taken)})"
        self.visible[name] = self.taken[own] = variable = Variable(own, kind, set(), has_value)
        return variable

    def pointed_to(self, names: set[str]) -> set[str]:
        return names.union(*(self.taken[name].targets for name in names if name in self.taken))

    def changing(self, names: set[str], *read: ast.expr) -> ast.expr:
        """An unknown value, by which these variables and all that they point to change."""
        return ast.Tuple([*map(changing, sorted(self.pointed_to(names))), *read])


class CExpressions(Expressions):
    """Reads within one statement.

    Parameters
    ----------
    tokens, names : the statement, and the names that are declared before it.
    """

    levels: ClassVar = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
    assigning = frozenset(f"{sign}=" for sign in ("", "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"))

    def __init__(self, tokens: list[Token], names: Names) -> None:
        super().__init__(tokens)
        self.names = names

    def named(self, word: str) -> ast.expr:
        found = self.names.visible.get(word)
        return Named(found.name, found.kind) if isinstance(found, Variable) else ast.Name(word)

    def changed(self, word: str) -> ast.expr:
        return self.names.changing(names_read(self.named(word)))

    def expression(self) -> ast.expr:
        """An assignment within an expression, and `a ? b : c`, are read but not evaluated."""
        value = self.binary()
        if self.accept("?"):
            first = self.expression()
            self.expect(":")
            return ast.Tuple([value, first, self.expression()])
        if self.accept(*self.assigning):
            return self._changing(value, self.expression())
        return value

    def operand(self) -> ast.expr:
        if sign := self.accept("+", "-", "!", "~", "*"):
            return Operation(sign, [self.operand()])
        if sign := self.accept("++", "--", "&"):
            value = self.operand()
            # The address of a whole table is an argument like the table itself.
            is_table = sign == "&" and any(type_of(part).is_list for part in ast.walk(value))
            return Operation(sign, [value]) if is_table else self._changing(value)
        if self.word == "(" and (kind := self._cast()):
            return Cast(kind, [self.operand()])
        value = self._primary()
        while sign := self.accept("[", "(", ".", "->", "++", "--"):
            if sign == "[":
                value = ast.Subscript(value, self.expression())
                self.expect("]")
            elif sign == "(":
                value = ast.Call(value, self.listed(self.expression, ")"), [])
            elif sign in (".", "->"):
                value = ast.Attribute(value, self.take())
            else:
                value = self._changing(value)
        return value

    def _changing(self, target: ast.expr, *read: ast.expr) -> ast.expr:
        """A write to `*(p + i)` may change all that it names."""
        return self.names.changing(set(roots(target)) or names_read(target), target, *read)

    def _cast(self) -> Type | None:
        """The type in `(T)`. A name from another file must look like one, since `(a) - b` is no cast."""
        start, self.place = self.place, self.place + 1
        certain = self._is_type(self.ahead(self.word == "::"))
        try:
            kind = self.specifiers(False)
            kind = kind and self._pointers(kind)
            if kind and self.accept(")") and (certain or self.word == "{"):
                return kind
        except Unparsed:
            pass
        self.place = start
        return None

    def _is_type(self, word: str) -> bool:
        if word in self.names.visible:
            return isinstance(self.names.visible[word], Type)
        template = word in _TEMPLATES and "<" in (self.ahead(1), self.ahead(2))
        return template or word in BASIC or word in QUALIFIERS or is_named_like_a_type(word)

    def _primary(self) -> ast.expr:
        qualified = self.accept("::")
        if self.accept("static_cast"):
            self.expect("<")
            kind = self._argument_type()
            self._close_template()
            return Cast(kind, [self._primary()])
        if (
            self._is_type(self.word)
            and self.ahead(1) in ("(", "{", "<")
            and (given := self.specifiers(False))
        ):
            return self.initialiser(given)
        word = self.take()
        if word == "(":
            value = self.expression()
            self.expect(")")
            return value
        if word == "{":
            return ast.List(self.listed(self._item, "}"))
        if word in ("true", "false") or word[0] in "0123456789.":
            try:
                return ast.Constant(c_numbers.literal({"true": "1", "false": "0"}.get(word, word)))
            except FAILURES as failure:
                raise Unparsed from failure
        if word == '""' or (qualified and self.names.declared[word] > 1):
            return ast.Name(UNKNOWN)
        if not word.isidentifier():
            raise Unparsed
        if self.word == "{":
            return Cast(type_by_name(word), [self._primary()])
        return self.named(word)

    def _item(self) -> ast.expr:
        """One of an initialiser's items, which `[3] =` or `.re =` may put in its place."""
        if not (sign := self.accept("[", ".")):
            return self.expression()
        place = self.binary() if sign == "[" else ast.Constant(self.take())
        if sign == "[":
            self.expect("]")
        self.expect("=")
        return ast.Slice(place, self.expression())

    def initialiser(self, kind: Type) -> ast.expr:
        if self.accept("("):
            return Cast(kind, self.listed(self.expression, ")"), True)
        if self.accept("=") or self.word == "{":
            return Cast(kind, [self.expression()])
        return Cast(kind, [])

    def specifiers(self, named: bool) -> Type | None:
        """The type at the start of a declaration, which stops before its name if it is `named`."""
        found: list[tuple[int, str, Type | None]] = []
        while self.accept("::") or self.word.isidentifier():
            start, word = self.place, self.take()
            if (
                not found
                and isinstance(self.names.visible.get(word), Variable)
                and not self.word.isidentifier()
            ):
                return None
            found.append((start, word, self._template(word) if self.word == "<" else None))
        as_in_java = (self.word, self.ahead(1)) == ("[", "]") and self.ahead(2).isidentifier()
        ends_in_name = self.word not in ("*", "&", "&&") and not as_in_java
        if named and found and ends_in_name and (found[-1][1] not in BASIC or not self.word):
            self.place = found.pop()[0]
        kinds = [kind or self.names.visible.get(word) for _, word, kind in found]
        if known := [kind for kind in kinds if isinstance(kind, Type)]:
            return known[-1]
        words = [word for _, word, _ in found if word not in QUALIFIERS]
        if basic := [word for word in words if word in BASIC]:
            return basic_type(basic)
        guessed = [kind for kind in map(type_by_name, words) if kind.form != "unknown"]
        return next(iter(guessed), type_by_name(words[-1]) if words else None)

    def _template(self, name: str) -> Type:
        self.expect("<")
        item = self._argument_type()
        size = self.binary(self.levels["+"]) if self.accept(",") else None
        self._close_template()
        if name in _TEMPLATES:
            return Type(_TEMPLATES[name], members=(item,), size=size if name == "array" else None)
        kind = type_by_name(name)
        return replace(kind, number=item.number) if kind.form == "complex" else kind

    def _argument_type(self) -> Type:
        if not (kind := self.specifiers(False)):
            raise Unparsed
        return self._pointers(kind)

    def _close_template(self) -> None:
        if self.word == ">>":
            self.words[self.place : self.place + 1] = [">", ">"]
        self.expect(">")

    def _pointers(self, kind: Type) -> Type:
        while sign := self.accept("*", "&", "&&", *QUALIFIERS):
            if sign not in QUALIFIERS:
                kind = Type("pointer" if sign == "*" else "reference", members=(kind,))
        return kind

    def declarator(self, kind: Type) -> tuple[str, Type]:
        """A name with its whole type."""
        kind = self._sizes(self._pointers(kind))
        if self.word == "(" and self.ahead(1) in ("*", "&"):
            self.take()
            name, inner = self.declarator(OPAQUE)
            self.expect(")")
            self._sizes(kind)
            return name, inner
        self.accept("::")
        if not (name := self.take()).isidentifier():
            raise Unparsed
        kind = self._sizes(kind)
        while self.word.isidentifier():  # where the compiler is to put it, such as PROGMEM
            self.take()
        return name, kind

    def _sizes(self, kind: Type) -> Type:
        if not self.accept("["):
            return kind
        size = None if self.word == "]" else self.expression()
        self.expect("]")
        return Type("array", members=(self._sizes(kind),), size=size)


def expression(tokens: list[Token], names: Names) -> ast.expr:
    reader = CExpressions(tokens, names)
    return reader.whole(reader.expression)
