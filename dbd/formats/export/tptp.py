"""Plain FOF for any prover. Every constant is a distinct object, so no unique names axioms are needed."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.formats.export.part import CompletePart
from dbd.formats.tptp.writer import format_formula
from dbd.logic._names import Names
from dbd.logic.formulas import Atom, Forall, Formula, Iff, OneOf, each_row, equation
from dbd.logic.terms import Application
from dbd.logic.traversal import universal_closure
from dbd.logic.words import double_quoted


def tptp_lines(part: CompletePart) -> Iterator[str]:
    theory, names = part.theory, Names()
    for value in part.values:
        names.intern(double_quoted(value))
    axioms: list[Formula] = [Forall(("X",), OneOf(("X",), theory.names))] if theory.closed else []
    for function, table in theory.program.functions.items():
        rows = each_row(table.relation.rows(), function.arity + 1)
        axioms += [equation(Application(function, row[:-1]), row[-1]) for row in rows]
    for predicate, (variables, body) in theory.program.definitions.items():
        axioms.append(universal_closure(Iff(Atom(predicate, variables), body)))
    for number, axiom in enumerate(axioms, 1):
        yield f"fof(axiom_{number}, axiom, {format_formula(axiom, names)})."
    if part.query is not None:
        role = "question" if all(goal.role == "question" for goal in part.problem.conjectures) else "conjecture"
        yield f"fof(query, {role}, {format_formula(part.query, names)})."
