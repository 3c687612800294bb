"""The pigeonhole principle. The parents are a Hall set:

    pigeons     ground clauses. What the conclusion does not have of each is its options, and none has two owners.
    clashes     ![A..,B..]: ((p(A..) & p(B..)) => ~D)
    holes       ![A..,B..]: ((T(A..) & T(B..)) => (A.. = B.. | D)), for a table T of names and the D of a clash.

At most one option of a hole is true, and an option outside all holes counts as one. So with more pigeons than holes,
a literal of the conclusion is true.
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.definitions import Definitions
from dbd.evidence.checker.results import RejectedError
from dbd.evidence.checker.steps.resolution import Literal, as_clause, variable_count
from dbd.logic.formulas import (
    And,
    Atom,
    Distinct,
    Forall,
    Formula,
    Implies,
    Not,
    OneOf,
    conjoin,
    disjoin,
    each_row,
    equation,
)
from dbd.logic.normal_forms import negation_normal_form, without_tables
from dbd.logic.terms import EQUALITY, Variable
from dbd.logic.traversal import free_variables, substitute


def check_pigeonhole(premises: list[Formula], conclusion: Formula, language: Language) -> None:
    if (false := _ground_clause(conclusion)) is None:
        raise RejectedError("its conclusion is not a ground clause")
    clauses = [_ground_clause(premise) for premise in premises if not isinstance(premise, (Forall, Distinct))]
    pigeons = [clause - false for clause in clauses if clause is not None]
    options = set[Literal]().union(*pigeons)
    if len(options) < sum(map(len, pigeons)):
        raise RejectedError("two pigeons share an option")
    holes, names = 0, Definitions(language, [premise for premise in premises if isinstance(premise, Distinct)], {})
    clashes = {key: atom for premise in premises for key, atom in _clashes(premise)}
    for premise in premises:
        for key, table in _holes(premise):
            if key in clashes and names.are_names(table.rows):
                rows = each_row(table.rows, len(table.arguments))
                atoms = (substitute(clashes[key], dict(zip(free_variables(table), row, strict=True))) for row in rows)
                members = options & set[Literal]().union(*filter(None, map(_ground_clause, atoms)))
                options -= members
                holes += bool(members)
    if len(pigeons) <= holes + len(options):
        raise RejectedError(f"its {len(pigeons)} pigeons have {holes + len(options)} holes")


def _ground_clause(formula: Formula) -> set[Literal] | None:
    clause = as_clause(without_tables(formula))
    if clause is None or variable_count(clause):
        return None
    return {(sign, p, tuple(sorted(terms, key=repr)) if p == EQUALITY else terms) for sign, p, terms in clause}


def _halves(variables: tuple[Variable, ...]) -> tuple[tuple[Variable, ...], tuple[Variable, ...]] | None:
    middle = len(variables) // 2
    return (variables[:middle], variables[middle:]) if len(set(variables)) == 2 * middle == len(variables) else None


def _key(variables: tuple[Variable, ...], formula: Formula) -> tuple[object, ...]:
    return variables, negation_normal_form(formula)


def _clashes(premise: Formula) -> Iterator[tuple[object, Atom]]:
    """What a hole must say of its pairs, and the atom of the first variables."""
    match premise:
        case Forall(variables, Implies(And((Atom() as first, second)), denial)) if halves := _halves(variables):
            if (
                set(free_variables(first)) <= set(halves[0])
                and substitute(first, dict(zip(*halves, strict=True))) == second
            ):
                yield _key(variables, disjoin([conjoin(map(equation, *halves)), Not(denial)])), first


def _holes(premise: Formula) -> Iterator[tuple[object, OneOf]]:
    match premise:
        case Forall(variables, Implies(And((OneOf() as first, OneOf() as second)), claim)):
            if (first.arguments, second.arguments) == _halves(variables) and first.rows == second.rows:
                yield _key(variables, claim), first
