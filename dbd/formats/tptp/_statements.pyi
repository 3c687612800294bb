from array import array
from collections.abc import Callable
from typing import overload

from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp.extended.elaboration import Elaborator
from dbd.formats.tptp.syntax import Include
from dbd.logic.formulas import Formula, Rows
from dbd.logic.problem import Declaration, Statement
from dbd.logic.signature import Signature

class StatementReader:
    """With `bulk`, ground unit axioms are set aside for `take_facts`.

    With `annotated`, any role is accepted and every statement is an `Annotated`.

    A TFF formula comes as FOF in which a variable of a sort other than $i is called `Name:sort`.
    """

    has_types: bool
    """Whether there was a TFF statement."""
    declarations: list[Declaration]
    subroles: list[tuple[str, Declaration]]
    """The declarations that have a subrole, each with its text."""
    soft: list[tuple[Statement, str]]
    """The statements whose subrole is `soft`, each with its text. `read_next` passes over them."""
    is_extended: bool
    """Whether every TFF formula goes to the reader of TXF, as it must once a symbol takes a formula."""

    def __init__(self, signature: Signature, *, bulk: bool = False, annotated: bool = False) -> None: ...
    @property
    def has_numbers(self) -> bool:
        """Whether a plain TFF formula had any."""
    @overload
    def extension(self) -> Elaborator:
        """What reads TXF, and keeps the symbols that it introduced."""
    @overload
    def extension(self, create: bool) -> Elaborator | None: ...
    @property
    def fractions(self) -> dict[str, tuple[Lexer, int]]:
        """The rationals and reals read so far, each with the offset where it first stood."""
    def read_next(self, lexer: Lexer, keeps: Callable[[str, int], bool] | None = None) -> Statement | Include | None:
        """None at the end of the text. `keeps` is asked about the name and offset of each statement."""
    def read_formula(self, lexer: Lexer, allow_free: bool) -> Formula:
        """The whole text as one bare FOF formula."""
    def take_facts(self) -> list[tuple[Formula, int, Rows, array[int]]]:
        """For each shape and symbol: the pattern, the width, the rows, and the position of each row's statement."""
