"""Ground clauses as data: thousands of one shape become one statement about the rows of a table."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.logic.formulas import And, Atom, Formula, Implies, Not, Or
from dbd.logic.normal_forms import disjuncts, negation_normal_form
from dbd.logic.problem import Facts, Statement
from dbd.logic.terms import EQUALITY, Variable, numbered_variables
from dbd.logic.traversal import children, replace_atoms

MANY = 1000  # statements of one shape


class ClauseTable(Statement):
    """Says what all of `clauses` say. Their pattern is a disjunction of literals."""

    __slots__ = ("clauses",)

    def __init__(self, clauses: Facts) -> None:
        first = clauses.origin(0)
        super().__init__(first.name, first.role, clauses.formula, path=first.path, line=first.line)
        self.clauses = clauses


def gathered(statements: list[Statement]) -> list[Statement]:
    """Statements that are equivalent to the given ones."""
    if len(statements) < MANY:
        return statements
    groups: dict[object, tuple[list[Statement], list[int]]] = {}
    for statement in statements:
        shape: list[object] = [statement.role]
        cells: list[int] = []
        if _describe(statement.formula, shape, cells) and cells:
            members, rows = groups.setdefault(tuple(shape), ([], []))
            members.append(statement)
            rows += cells
        else:
            groups[statement] = [statement], []
    return [statement for members, cells in groups.values() for statement in _tabled(members, cells)]


def _describe(formula: Formula, shape: list[object], cells: list[int]) -> bool:
    """Add the formula's connectives and predicates to `shape` and its constants to `cells`; False if it has more."""
    if isinstance(formula, Atom):
        shape.append(formula.predicate)
        constants = [argument for argument in formula.arguments if isinstance(argument, int)]
        cells += constants
        return len(constants) == len(formula.arguments) and formula.predicate != EQUALITY
    if not isinstance(formula, (Not, Or, And, Implies)):
        return False
    parts = children(formula)
    shape += type(formula), len(parts)
    for part in parts:  # noqa: SIM110 (a generator would double the time of this, the one pass over such data)
        if not _describe(part, shape, cells):
            return False
    return True


def _tabled(members: list[Statement], cells: list[int]) -> list[Statement]:
    if len(members) < MANY or not cells:
        return members
    width = len(cells) // len(members)
    variables: Iterator[Variable] = iter(numbered_variables(width))
    lifted = replace_atoms(
        members[0].formula, lambda a: Atom(a.predicate, tuple([next(variables) for _ in a.arguments]))
    )
    pattern = negation_normal_form(lifted)
    if len(disjuncts(pattern)) < 2 or not all(isinstance(part, (Atom, Not)) for part in disjuncts(pattern)):
        return members
    return [ClauseTable(Facts(pattern, width, array("i", cells), members.__getitem__))]
