"""Programs for clingo and Souffle. Every constant is a string."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from dbd.datalog.goals import Argument
from dbd.formats.export.part import CompletePart
from dbd.formats.export.rules import Literal, Relation, RuleProgram
from dbd.logic.formulas import each_row
from dbd.logic.words import double_quoted


def clingo_lines(part: CompletePart) -> Iterator[str]:
    program = RuleProgram(part)
    dialect = _Dialect(program, "not ", "")
    for relation in program.relations:
        yield f"#defined {relation.name}/{len(relation.columns)}."
        yield from dialect.clauses(relation)
    yield from (f"#show {output.name}/{len(output.columns)}." for output in program.outputs)


def souffle_lines(part: CompletePart) -> Iterator[str]:
    program = RuleProgram(part)
    dialect = _Dialect(program, "!", "()")
    for relation in program.relations:
        yield f".decl {relation.name}({', '.join(f'c{at + 1}: symbol' for at in range(len(relation.columns)))})"
        yield from dialect.clauses(relation)
    yield from (f".output {output.name}" for output in program.outputs)


class _Dialect:
    def __init__(self, program: RuleProgram, negation: str, no_arguments: str) -> None:
        self._strings = list(map(double_quoted, program.values))
        self._negation = negation
        self._no_arguments = no_arguments

    def clauses(self, relation: Relation) -> Iterator[str]:
        for row in each_row(relation.rows, len(relation.columns)) if relation.rows else ():
            yield f"{relation.name}({', '.join([self._strings[cell] for cell in row])})."
        for head, body in relation.rules:
            uses = Counter([*head, *(argument for literal in body for argument in literal.arguments)])
            literals = ", ".join([self._literal(literal, uses) for literal in body])
            yield self._atom(relation.name, self._terms(head, uses)) + (f" :- {literals}." if body else ".")

    def _terms(self, arguments: Iterable[Argument], uses: Counter[Argument]) -> list[str]:
        return [(a if uses[a] > 1 else "_") if isinstance(a, str) else self._strings[a] for a in arguments]

    def _atom(self, name: str, terms: list[str]) -> str:
        return f"{name}({', '.join(terms)})" if terms else name + self._no_arguments

    def _literal(self, literal: Literal, uses: Counter[Argument]) -> str:
        terms = self._terms(literal.arguments, uses)
        if literal.relation is None:
            return " != ".join(terms)
        return ("" if literal.positive else self._negation) + self._atom(literal.relation, terms)
