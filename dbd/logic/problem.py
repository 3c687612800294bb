"""A problem as it was read: statements for the logic, integer arrays for the data."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence

from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import Atom, Forall, Formula, Implies, OneOf, Row, Rows, each_row
from dbd.logic.hints import TYPE_CHECKING, Self, TypeAlias
from dbd.logic.rows import Positions
from dbd.logic.signature import Signature
from dbd.logic.terms import Head, Symbol, Term, Variable, numbered_variables, variable_sort
from dbd.logic.traversal import substitute

if TYPE_CHECKING:
    from dbd.logic.compounds import Compound

CONJECTURE_ROLES = ("conjecture", "question")


class Statement:
    """One annotated formula. `formula` is a sentence: a clause comes universally closed.

    `role` has no subrole. `path` is None for a statement that no file holds. A translated one has an `original`.
    """

    __slots__ = ("formula", "language", "line", "name", "original", "path", "role")

    def __init__(
        self, name: str, role: str, formula: Formula, language: str = "fof", path: str | None = None, line: int = 0
    ) -> None:
        self.name = name
        self.role = role
        self.formula = formula
        self.language = language
        self.path = path
        self.line = line
        self.original: Statement | None = None

    def saying(self, formula: Formula) -> Statement:
        """This statement, or one of the same name and place with another formula."""
        if formula == self.formula:
            return self
        other = Statement(self.name, self.role, formula, "fof", self.path, self.line)
        other.original = self.written
        return other

    @property
    def written(self) -> Statement:
        return self.original or self


class Implied(Statement):
    """What the types of a problem mean, or a symbol that its reading made. Its file has no statement of this name."""

    __slots__ = ()


class TableAxiom(Statement):
    """The biconditional that a loaded table stands for. Its cells have the sorts of their columns.

    `line_of` gives the line of a row in the file, or its number among rows that were given; 0 if it is not known.
    """

    __slots__ = ("_positions", "line_of", "predicate", "rows")

    def __init__(
        self, name: str, formula: Formula, path: str, predicate: Symbol, rows: Rows, line_of: Callable[[int], int]
    ) -> None:
        super().__init__(name, "axiom", formula, path=path)
        self.predicate = predicate
        self.rows = rows
        self.line_of = line_of
        self._positions = Positions(rows, predicate.arity)

    def row(self, cells: Row) -> TableRow | None:
        position = self._positions.of(cells)
        return None if position is None else TableRow(self, cells, self.line_of(position))


class TableRow(Statement):
    """Its name is its line, if that is known."""

    __slots__ = ("table",)

    def __init__(self, table: TableAxiom, cells: Row, line: int) -> None:
        name = str(line) if line else table.name
        super().__init__(name, "axiom", Atom(table.predicate, cells), path=table.path, line=line)
        self.table = table


class Facts:
    """Ground axioms of one shape: `pattern` holds with each row in place of the variables X0, X1, ...

    The reader makes four shapes: `p(X0,..)`, `~p(X0,..)`, `X0 != X1` and `f(X0,..) = Xn`.
    `origin(i)` is the statement that asserts row `i`, alone or as a conjunct; it is built only on request.
    """

    __slots__ = ("_positions", "origin", "pattern", "rows", "variables")

    def __init__(self, pattern: Formula, width: int, rows: Rows, origin: Callable[[int], Statement]) -> None:
        self.pattern = pattern
        self.variables = numbered_variables(width)
        self.rows = rows
        self.origin = origin
        self._positions: dict[int, Positions] = {}

    def find(self, key: Sequence[int]) -> int | None:
        """The first row that starts with these constants."""
        return self._positions.setdefault(len(key), Positions(self.rows, len(self.variables))).of(key)

    def __len__(self) -> int:
        return len(self.rows) // len(self.variables)

    @property
    def formula(self) -> Formula:
        """One sentence that says the same as all the rows."""
        return Forall(self.variables, Implies(OneOf(self.variables, self.rows), self.pattern))

    def instances(self) -> Iterator[Formula]:
        for row in each_row(self.rows, len(self.variables)):
            yield substitute(self.pattern, dict(zip(self.variables, row, strict=True)))

    def subset(self, positions: list[int]) -> Facts:
        width = len(self.variables)
        rows = array("i", [value for i in positions for value in self.rows[i * width : (i + 1) * width]])
        return Facts(self.pattern, width, rows, lambda i: self.origin(positions[i]))


Source: TypeAlias = Statement | Facts


def statement_of(source: Source) -> Statement:
    """For a block of facts, that of the first."""
    return source.origin(0) if isinstance(source, Facts) else source


class Problem:
    """`axioms` and `facts` are asserted, negated conjectures among them; all of `conjectures` must follow.

    If the input has types, these are its translation into unsorted logic, and `typed` is the input.
    """

    __slots__ = ("axioms", "conjectures", "facts", "signature", "typed")

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.axioms: list[Statement] = []
        self.facts: list[Facts] = []
        self.conjectures: list[Statement] = []
        self.typed: TypedProblem | None = None

    @property
    def numeric(self) -> TypedProblem | None:
        """The input, if it has numbers."""
        return self.typed if self.typed and self.typed.has_numbers else None

    def refuse_numbers(self, what: str) -> None:
        if typed := self.numeric:
            cause = f"{what} does not cover arithmetic, aggregates or best models; dbd and dbd.prove do"
            raise InappropriateError(next(iter(typed.texts)), 0, 0, cause)

    def copied(self, signature: Signature) -> Self:
        """The same statements in lists of their own, over a signature that numbers their constants alike."""
        other = object.__new__(type(self))
        for name in {*Problem.__slots__, *self.__slots__}:
            setattr(other, name, getattr(self, name))
        other.signature = signature
        other.axioms, other.facts, other.conjectures = self.axioms[:], self.facts[:], self.conjectures[:]
        other.typed = self.typed and self.typed.copied(signature)
        return other


Declaration: TypeAlias = tuple[str, tuple[str, ...], str, str, int]
"""A name, the sorts of its arguments, its result (a sort, `$o` or `$tType`), and the file and line that say so."""


def declaration(name: str, arguments: Sequence[Variable], result: str) -> Declaration:
    """For a new symbol that is applied to these variables."""
    return name, tuple(map(variable_sort, arguments)), result, "", 0


class TypedProblem(Problem):
    """A variable of a sort other than $i is called `Name:sort`. If `is_closed`, each sort is just its constants.

    `texts` has the content of each file, the main one first. A distinct object may stand where one of the
    `cell_sorts` is due. `objective` is a term whose value is to be least, or greatest if it `is_maximised`.

    If it `has_numbers`, no translation into unsorted logic keeps its models, and the problem has these statements.
    The `completed` predicates of such a problem hold only where their facts and rules say so.

    The translation has a predicate in `guards` for each sort. What it says of their constants follows from `grounds`.
    """

    __slots__ = (
        "cell_sorts",
        "completed",
        "compounds",
        "declarations",
        "grounds",
        "guards",
        "has_numbers",
        "is_closed",
        "is_maximised",
        "objective",
        "sorts",
        "texts",
        "translated",
    )

    def __init__(self, problem: Problem, declarations: list[Declaration], texts: dict[str, bytes]) -> None:
        super().__init__(problem.signature)
        self.axioms, self.facts, self.conjectures = problem.axioms, problem.facts, problem.conjectures
        self.declarations = declarations
        self.texts = texts
        self.is_closed = self.has_numbers = self.is_maximised = False
        self.cell_sorts: frozenset[str] = frozenset()
        self.completed: tuple[Symbol, ...] = ()
        self.compounds: dict[Head, Compound] = {}
        self.objective: Term | None = None
        self.sorts: list[str] = []  # those in use
        self.guards: dict[Symbol, str] = {}
        self.grounds: dict[str, list[Source]] = {}
        self.translated: list[Source] | None = None  # `beside` the translation, when that was made

    def beside(self, translation: Problem) -> list[Source]:
        """The statements of both. They compare by identity, so a change to either shows."""
        other = translation
        return [*self.axioms, *self.facts, *self.conjectures, *other.axioms, *other.facts, *other.conjectures]
