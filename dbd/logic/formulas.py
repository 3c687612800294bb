"""First-order formulas: immutable trees that compare by structure."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from itertools import chain

from dbd.logic.hints import TypeAlias, cast
from dbd.logic.terms import EQUALITY, Constant, Symbol, Term, Variable

Rows: TypeAlias = "array[int]"
"""Constants in an `array("i")`, row after row. Never changed once shared."""

Row: TypeAlias = tuple[Constant, ...]


def each_row(rows: Rows, width: int) -> Iterator[Row]:
    return cast("Iterator[Row]", zip(*[iter(rows)] * width, strict=True))


def position(rows: Rows, cell: int, column: int = 0, width: int = 1) -> int | None:
    """Where the cell first is in that column. It searches bytes, since `index` would make an object of each cell."""
    wanted = array("i", [cell]).tobytes()
    for start in range(0, len(rows), step := width << 16):
        cells, at = rows[start : start + step].tobytes(), -1
        while (at := cells.find(wanted, at + 1)) >= 0:
            if at % (len(wanted) * width) == len(wanted) * column:
                return start + at // len(wanted)
    return None


class _Node:
    __slots__ = ("_hash", "free")
    __match_args__: tuple[str, ...] = ()
    _hash: int
    free: tuple[Variable, ...]  # a cache: ask `free_variables`

    def _fields(self) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in self.__match_args__])

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self._fields() == other._fields())

    def __hash__(self) -> int:
        known: int | None = getattr(self, "_hash", None)  # recursing inside an `except` would take quadratic time
        if known is None:
            known = self._hash = hash((type(self), self._fields()))
        return known

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._fields()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._fields()))})"


class Atom(_Node):
    """A predicate applied to terms. An equation is an atom whose predicate is `EQUALITY`."""

    __slots__ = ("arguments", "predicate")
    __match_args__ = ("predicate", "arguments")

    def __init__(self, predicate: Symbol, arguments: tuple[Term, ...]) -> None:
        self.predicate = predicate
        self.arguments = arguments


class OneOf(_Node):
    """The arguments equal one of the rows: `(X=a & Y=b) | (X=c & Y=d) | ...`, without an object for each row.

    There is at least one argument. Rows may repeat.
    """

    __slots__ = ("arguments", "rows")
    __match_args__ = ("arguments", "rows")

    def __init__(self, arguments: tuple[Term, ...], rows: Rows) -> None:
        self.arguments = arguments
        self.rows = rows

    def __hash__(self) -> int:
        return hash((self.arguments, len(self.rows), tuple(self.rows[:8])))


class Distinct(_Node):
    """`$distinct`: the arguments are pairwise unequal."""

    __slots__ = ("arguments",)
    __match_args__ = ("arguments",)

    def __init__(self, arguments: tuple[Term, ...]) -> None:
        self.arguments = arguments


class Not(_Node):
    __slots__ = ("body",)
    __match_args__ = ("body",)

    def __init__(self, body: Formula) -> None:
        self.body = body


class _Junction(_Node):
    __slots__ = ("parts",)
    __match_args__ = ("parts",)

    def __init__(self, parts: tuple[Formula, ...]) -> None:
        self.parts = parts


class And(_Junction):
    __slots__ = ()


class Or(_Junction):
    __slots__ = ()


class _Binary(_Node):
    __slots__ = ("left", "right")
    __match_args__ = ("left", "right")

    def __init__(self, left: Formula, right: Formula) -> None:
        self.left = left
        self.right = right


class Implies(_Binary):
    __slots__ = ()


class Iff(_Binary):
    __slots__ = ()


class _Quantified(_Node):
    __slots__ = ("body", "variables")
    __match_args__ = ("variables", "body")

    def __init__(self, variables: tuple[Variable, ...], body: Formula) -> None:
        self.variables = variables
        self.body = body


class Forall(_Quantified):
    __slots__ = ()


class Exists(_Quantified):
    __slots__ = ()


Leaf: TypeAlias = Atom | OneOf | Distinct
Formula: TypeAlias = Atom | OneOf | Distinct | Not | And | Or | Implies | Iff | Forall | Exists

TRUE = And(())
FALSE = Or(())


def equation(left: Term, right: Term) -> Atom:
    return Atom(EQUALITY, (left, right))


def negate(formula: Formula) -> Formula:
    """The negation, without a double `Not` or a negated truth value."""
    if isinstance(formula, Not):
        return formula.body
    if isinstance(formula, (And, Or)) and not formula.parts:
        return FALSE if isinstance(formula, And) else TRUE
    return Not(formula)


def _join(kind: type[And] | type[Or], absorbing: And | Or, parts: Iterable[Formula]) -> Formula:
    flat: list[Formula] = []
    for part in parts:
        if not isinstance(part, (And, Or)):
            flat.append(part)
        elif isinstance(part, kind):
            flat.extend(part.parts)
        elif part.parts:
            flat.append(part)
        else:
            return absorbing
    return flat[0] if len(flat) == 1 else kind(tuple(flat))


def conjoin(parts: Iterable[Formula]) -> Formula:
    """The conjunction, flattened by one level and without truth values among its parts."""
    return _join(And, FALSE, parts)


def disjoin(parts: Iterable[Formula]) -> Formula:
    """The disjunction, flattened by one level and without truth values among its parts."""
    return _join(Or, TRUE, parts)


def table_of(arguments: tuple[Term, ...], rows: list[Row]) -> Formula:
    """The arguments are one of the rows, of which there may be none, and which may be empty."""
    return FALSE if not rows else OneOf(arguments, array("i", chain.from_iterable(rows))) if arguments else TRUE
