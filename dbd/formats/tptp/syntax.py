"""What a TPTP file holds besides logic: annotations and include directives."""

from __future__ import annotations

from dbd.logic.formulas import Formula
from dbd.logic.hints import TypeAlias
from dbd.logic.problem import Statement
from dbd.logic.terms import Term

TRUTH_VALUES = "'$o'"
"""The sort of a formula where it stands as a term."""


class GeneralFunction:
    """`name(arguments)` in an annotation. The pair `left:right` has the name ":"."""

    __slots__ = ("arguments", "name")
    __match_args__ = ("name", "arguments")

    def __init__(self, name: str, arguments: list[GeneralTerm]) -> None:
        self.name = name
        self.arguments = arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GeneralFunction) and (self.name, self.arguments) == (other.name, other.arguments)

    def __repr__(self) -> str:
        return f"GeneralFunction({self.name!r}, {self.arguments!r})"


class FormulaData:
    """`$fof(..)`, `$cnf(..)` or `$fot(..)`; `language` is the word without its `$`. Variables may be free."""

    __slots__ = ("language", "value")
    __match_args__ = ("language", "value")

    def __init__(self, language: str, value: Formula | Term) -> None:
        self.language = language
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FormulaData) and (self.language, self.value) == (other.language, other.value)

    def __repr__(self) -> str:
        return f"FormulaData({self.language!r}, {self.value!r})"


GeneralTerm: TypeAlias = "str | GeneralFunction | FormulaData | list[GeneralTerm]"
"""A word, variable, number or distinct object is its spelling. A word is quoted only if it must be."""


class Annotated(Statement):
    """A statement with all that was written beside its formula. `full_role` includes the subrole."""

    __slots__ = ("full_role", "source", "useful_info")
    full_role: str
    source: GeneralTerm | None
    useful_info: list[GeneralTerm]


class Include:
    """`selection` is None if the directive keeps every formula. `offset` is its place in the including text."""

    __slots__ = ("file_name", "offset", "selection")

    def __init__(self, file_name: str, selection: list[str] | None, offset: int) -> None:
        self.file_name = file_name
        self.selection = selection
        self.offset = offset


class ExtendedSyntaxError(Exception):
    """A TFF formula needs the reader of TXF."""
