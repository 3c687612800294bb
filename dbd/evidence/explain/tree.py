"""Why a sentence is true or false in one structure: a tree of witnesses, counterexamples and rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice

from dbd.analysis.definitions.theory import Definition
from dbd.datalog.database import Database
from dbd.evidence.explain.wording import clipped, origins, show
from dbd.logic._names import Names
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Implies, Not, Or, Row, conjoin, each_row, negate
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Symbol, Variable
from dbd.logic.traversal import Vocabulary, free_variables, quantify, substitute

MOST_LINES = 32
MOST_PARTS = 8  # of a conjunction that holds
MOST_ALTERNATIVES = 4  # of a disjunction that fails
NEAR_MISSES = ((2, 1), (1, 1), (1,), ())  # how many to show at each level of nesting; the first that fits is taken
MOST_COUNTED = 1000


class Tree:
    """A predicate without one of the `definitions` has its value by the choice of the model."""

    def __init__(self, database: Database, definitions: Mapping[Symbol, Definition], names: Names) -> None:
        self._database = database
        self._definitions = definitions
        self._names = names
        self._misses: tuple[int, ...] = ()

    def lines(self, sentence: Formula) -> list[str]:
        value = self._database.holds(sentence)
        for misses in NEAR_MISSES:
            self._misses = misses
            tree = self._node(sentence, value)
            if isinstance(sentence, Not):
                tree = chain([self._claim(sentence, value)], _indented(tree))
            if len(lines := list(islice(tree, MOST_LINES + 1))) <= MOST_LINES:
                return lines
        return [*lines[:MOST_LINES], "..."]

    def _claim(self, sentence: Formula, value: bool) -> str:
        return f"{'true' if value else 'false'}: {show(sentence, self._names)}"

    def _node(self, sentence: Formula, value: bool) -> Iterator[str]:
        while isinstance(sentence, Not):
            sentence, value = sentence.body, not value
        claim = self._claim(sentence, value)
        if not isinstance(sentence, Atom) or sentence.predicate == EQUALITY:
            yield claim
            yield from _indented(self._reasons(sentence, value))
        elif (definition := self._definitions.get(sentence.predicate)) is None:
            yield f"{claim}, in this model"
        elif not Vocabulary([definition.sufficient]).predicates:
            yield f"{claim}, {'in' if value else 'not in'} the table"
        else:
            yield f"{claim}, by {origins(definition.sentences)}"
            body = substitute(definition.sufficient, dict(zip(definition.variables, sentence.arguments, strict=True)))
            yield from _indented(self._inner(body, value))

    def _inner(self, sentence: Formula, value: bool) -> Iterator[str]:
        """A node without the line for a connective or a witnessed quantifier, which its reasons make plain."""
        while isinstance(sentence, Not):
            sentence, value = sentence.body, not value
        is_plain = isinstance(sentence, (And, Or, Implies, Iff, Exists if value else Forall))
        return self._reasons(sentence, value) if is_plain else self._node(sentence, value)

    def _reasons(self, sentence: Formula, value: bool) -> Iterator[str]:
        holds = self._database.holds
        if isinstance(sentence, Implies):
            sentence = Or((negate(sentence.left), sentence.right))
        if isinstance(sentence, Iff):
            left = holds(sentence.left)
            yield from self._node(sentence.left, left)
            yield from self._node(sentence.right, left == value)
        elif isinstance(sentence, (And, Or)) and isinstance(sentence, And) != value:
            yield from self._inner(next(part for part in sentence.parts if holds(part) == value), value)
        elif isinstance(sentence, (And, Or)):
            shown = sentence.parts[: MOST_PARTS if value else MOST_ALTERNATIVES]
            for part in shown:
                yield from self._inner(part, value)
            if more := len(sentence.parts) - len(shown):
                yield f"... and {more:,} more, also {'true' if value else 'false'}"
        elif isinstance(sentence, (Exists, Forall)):
            sought = sentence.body if isinstance(sentence, Exists) else negate(sentence.body)
            variables = [variable for variable in sentence.variables if variable in free_variables(sought)]
            if not variables:
                yield from self._inner(sentence.body, value)
            elif isinstance(sentence, Exists) == value:
                (row,) = self._rows(sought, variables, 1)
                yield f"{'witness' if value else 'counterexample'}: {self._binding(variables, row)}"
                yield from _indented(self._inner(_instance(sentence.body, variables, row), value))
            elif self._misses:
                yield from self._near_misses(sought)

    def _near_misses(self, sought: Formula) -> Iterator[str]:
        """Nothing satisfies the formula: show what meets the most of its conditions, and fails the next."""
        conditions = sorted(conjuncts(sought), key=lambda part: not isinstance(part, Atom))
        for met in reversed(range(1, min(len(conditions), MOST_PARTS))):
            guard = And(tuple(conditions[:met]))
            variables = free_variables(guard)
            if variables and (rows := self._rows(guard, variables, MOST_COUNTED + 1)):
                count = f"over {MOST_COUNTED:,}" if len(rows) > MOST_COUNTED else f"{len(rows):,}"
                cases = f"{count} {'case has' if len(rows) == 1 else 'cases have'} {show(guard, self._names)}"
                shown = rows[: self._misses[0]]
                yield f"{cases}{', such as' if len(rows) > len(shown) else ''}:"
                for row in shown:
                    yield f"  {self._binding(variables, row)}"
                    missed = _instance(conjoin(conditions[met:]), variables, row)
                    yield from _indented(_indented(self._failure(missed)))
                return
        first = conditions[0] if conditions else sought
        if free_variables(first) and not self._rows(first, free_variables(first), 1):
            yield f"no case has {show(first, self._names)}"

    def _failure(self, conditions: Formula) -> Iterator[str]:
        outer, self._misses = self._misses, self._misses[1:]
        yield from self._inner(quantify(Exists, free_variables(conditions), conditions), False)
        self._misses = outer

    def _rows(self, formula: Formula, variables: Sequence[Variable], limit: int) -> list[Row]:
        return list(each_row(self._database.query(formula, (), variables).rows(limit=limit), len(variables)))

    def _binding(self, variables: Sequence[Variable], row: Row) -> str:
        return clipped(", ".join([f"{v} = {self._names.spelling(c)}" for v, c in zip(variables, row, strict=True)]))


def _instance(formula: Formula, variables: Sequence[Variable], row: Row) -> Formula:
    return substitute(formula, dict(zip(variables, row, strict=True)))


def _indented(lines: Iterator[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)
