"""What a refutation may rest on: axioms, single rows, and what a table lacks."""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from dbd.analysis.definitions.conditions import biconditionals
from dbd.logic.derivation import GATHERED, Step
from dbd.logic.formulas import FALSE, And, Atom, Formula, Implies, Not, OneOf, each_row
from dbd.logic.problem import CONJECTURE_ROLES, Facts, Implied, Problem, Statement, TableAxiom
from dbd.logic.terms import Symbol, subterms
from dbd.logic.traversal import Vocabulary, free_variables, leaves, substitute, universal_closure


class Kind(Enum):
    AXIOM = "axiom"
    ROW = "row"
    ABSENCE = "absence"
    TABLE = "table"


class Premise(NamedTuple):
    """`source` is the statement that says it, or the block of facts that has it."""

    kind: Kind
    formula: Formula
    source: Statement | Facts

    @property
    def statement(self) -> Statement:
        """As it was written, and as exactly as its place is known."""
        source, formula = self.source, self.formula
        cells = (
            [t for leaf in leaves(formula) for t in subterms(leaf.arguments) if isinstance(t, int)]
            if self.kind is Kind.ROW
            else []
        )
        if isinstance(source, Facts):
            return source.origin(source.find(cells) or 0).written
        is_row = cells and isinstance(source.written, TableAxiom)
        return (
            source.written.row(tuple(cells)) if is_row and isinstance(source.written, TableAxiom) else None
        ) or source.written


class Table(NamedTuple):
    head: Atom
    rows: OneOf | None

    def with_rows(self) -> Iterator[Formula]:
        for row in each_row(self.rows.rows, len(self.rows.arguments)) if self.rows else ():
            yield substitute(self.head, dict(zip(map(str, self.rows.arguments if self.rows else ()), row, strict=True)))

    @property
    def closure(self) -> Formula:
        return universal_closure(Implies(self.head, self.rows) if self.rows else Not(self.head))


def table_in(statement: Statement) -> Table | None:
    """A translated table may have guards beside its rows, which they all satisfy."""
    for predicate, variables, body in biconditionals(statement.formula):
        if isinstance(body, And) and statement.original:
            body = body.parts[-1] if len(Vocabulary([statement.original.formula]).predicates) == 1 else body
        if variables and (
            body == FALSE or (isinstance(body, OneOf) and sorted(map(str, body.arguments)) == sorted(variables))
        ):
            return Table(Atom(predicate, variables), body if isinstance(body, OneOf) else None)
    return None


def is_background(statement: Statement) -> bool:
    """What types mean is no premise of the user's."""
    return isinstance(statement.written, Implied)


def _whole(statement: Statement) -> Premise:
    return Premise(Kind.TABLE if table_in(statement) else Kind.AXIOM, statement.formula, statement)


def _facts(blocks: list[Facts]) -> Iterator[Premise]:
    return (Premise(Kind.ROW, fact, facts) for facts in blocks for fact in facts.instances())


def all_premises(problem: Problem) -> list[Premise]:
    return [*map(_whole, problem.axioms), *_facts(problem.facts)]


def premises_of(refutation: Step, problem: Problem) -> list[Premise]:
    """Of a table, or of a statement of several facts, only what the steps take from it."""
    found: dict[Formula, Premise] = {}
    tables: dict[Statement, Table | None] = {}
    for step in refutation.ancestry():
        for statement in filter(
            None, [parent.statement for parent in step.parents] + [step.statement] * (step is refutation)
        ):
            if statement.role in CONJECTURE_ROLES:
                continue
            if statement not in tables:
                tables[statement] = table_in(statement)
            for premise in _taken(step, statement, tables[statement], problem):
                found.setdefault(premise.formula, premise)
    whole = {premise.source for premise in found.values() if premise.kind is Kind.TABLE}
    names = {each.written for each in whole if isinstance(each, Statement)}
    return [
        p
        for p in found.values()
        if p.kind is Kind.TABLE or not (p.source in whole or getattr(p.source, "table", None) in names)
    ]


def _taken(step: Step, statement: Statement, table: Table | None, problem: Problem) -> Iterator[Premise]:
    if statement.name == GATHERED:
        predicates = Vocabulary([statement.formula]).predicates.keys()
        yield from _facts(
            [facts for facts in problem.facts if Vocabulary([facts.pattern]).predicates.keys() == predicates]
        )
    elif _is_fact(statement.formula):
        yield Premise(Kind.ROW, statement.formula, statement)
    elif _is_fact(step.formula) and step.rule == "split_conjunct":
        yield Premise(Kind.ROW, step.formula, statement)
    elif table and step.rule in ("apply_definition", "extension") and _is_about(step, table.head.predicate):
        yield Premise(Kind.ROW if isinstance(step.formula, Atom) else Kind.ABSENCE, step.formula, statement)
    else:
        yield _whole(statement)


def _is_fact(formula: Formula) -> bool:
    atom = formula.body if isinstance(formula, Not) else formula
    return isinstance(atom, Atom) and bool(atom.arguments) and not free_variables(atom)


def _is_about(step: Step, predicate: Symbol) -> bool:
    return list(Vocabulary([step.formula]).predicates) == [predicate]
