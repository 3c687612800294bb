"""Why a sentence is true or false in one structure: a tree of witnesses, counterexamples and rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import TypeAlias

from dbd.datalog.database import Database
from dbd.evidence.explain.report import Node, node
from dbd.evidence.explain.wording import cited, clipped, listed, origins, place_of, show
from dbd.evidence.explain.world import World
from dbd.logic._names import Names
from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import (
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Row,
    conjoin,
    each_row,
    equation,
    negate,
)
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Constant, Term, Variable, variable_name
from dbd.logic.traversal import free_variables, quantify, substitute
from dbd.logic.words import counted

Line: TypeAlias = tuple[int, Node]
"""A node without its children, and its depth."""

MOST_LINES = 32  # while there are near misses to leave out
MOST_PARTS = 8  # of a conjunction that holds
MOST_ALTERNATIVES = 4  # of a disjunction that fails
NEAR_MISSES = ((2, 1), (1, 1), (1,), ())  # how many to show at each level of nesting; the first that fits is taken
MOST_COUNTED = 1000
MOST_LEVELS = 40


class Tree:
    """Without a `world`, each predicate has its value by the choice of the model. It has at most `room` lines."""

    def __init__(self, database: Database, world: World | None, names: Names, room: int) -> None:
        self._database = database
        self._world = world
        self._names = names
        self._room = room
        self._misses: tuple[int, ...] = ()
        self._unfolding: list[Atom] = []

    def nodes(self, sentence: Formula) -> list[Node]:
        value = self._database.holds(sentence)
        for misses in NEAR_MISSES:
            self._misses, self._unfolding = misses, []
            tree = self._node(sentence, value)
            if isinstance(sentence, Not):
                tree = chain([self._claim(sentence, value)], _indented(tree))
            lines = list(islice(tree, self._room + 1))
            if len(lines) <= MOST_LINES or not any(each["kind"] == "miss" for _, each in lines):
                break
        return _nested(lines if len(lines) <= self._room else [*lines[: self._room], _note("...")])

    def _claim(self, sentence: Formula, value: bool, tail: str = "", kind: str = "claim") -> Line:
        text = show(sentence, self._names)
        return 0, node(kind, f"{'true' if value else 'false'}: {text}{tail}", formula=text)

    def _node(self, sentence: Formula, value: bool) -> Iterator[Line]:
        while isinstance(sentence, Not):
            sentence, value = sentence.body, not value
        if not isinstance(sentence, Atom) or sentence.predicate == EQUALITY:
            yield self._claim(sentence, value)
            yield from _indented(self._reasons(sentence, value))
        elif self._world is None:
            yield self._claim(sentence, value, ", in this model")
        else:
            yield from self._defined(sentence, value, self._world)

    def _defined(self, atom: Atom, value: bool, world: World) -> Iterator[Line]:
        predicate, row = atom.predicate, tuple(map(self._value, atom.arguments))
        if value and (origin := world.origin(predicate, row)):
            claim = self._claim(atom, value, f", {place_of(origin)}")[1]
            yield 0, cited("row", claim["text"], origin, claim["formula"])
        elif world.is_table(predicate):
            yield self._claim(atom, value, f", {'in' if value else 'not in'} the table", "row" if value else "absence")
        elif predicate in world.components:
            yield from self._recursive(Atom(predicate, row), value, world)
        else:
            rules, definition = world.rules.get(predicate), world.definitions[predicate]
            source = (
                listed(dict.fromkeys(rule.statement.name for rule in rules)) if rules else origins(definition.sentences)
            )
            yield self._claim(atom, value, f", by {source}")
            yield from _indented(self._inner(world.body(Atom(predicate, atom.arguments)), value))

    def _value(self, term: Term) -> Constant:
        if isinstance(term, int):
            return term
        return Constant(self._database.query(equation("Value'", term), (), ("Value'",)).rows()[0])

    def _recursive(self, atom: Atom, value: bool, world: World) -> Iterator[Line]:
        with suppress(InappropriateError):
            recursion = world.recursion(atom.predicate)
            if found := value and recursion.chain(atom):
                rules = listed(dict.fromkeys(statement.name for statement in found.rules))
                yield self._claim(
                    atom, value, f", by {rules}: a shortest chain has {counted(len(found.links), 'link')}"
                )
                for link in found.links:
                    yield from _indented(self._inner(link, True))
                return
            if not value and self._unfolding:
                yield self._claim(atom, value, ", since no chain leads there")
                return
        is_open = atom not in self._unfolding and len(self._unfolding) < MOST_LEVELS
        rules = listed(dict.fromkeys(rule.statement.name for rule in world.rules[atom.predicate]))
        yield self._claim(atom, value, f", by {rules}" if is_open else ", as above")
        if is_open:
            self._unfolding.append(atom)
            yield from _indented(self._inner(world.body(atom), value))
            self._unfolding.pop()

    def _inner(self, sentence: Formula, value: bool) -> Iterator[Line]:
        """A node without the line for a connective or a witnessed quantifier, which its reasons make plain."""
        while isinstance(sentence, Not):
            sentence, value = sentence.body, not value
        is_plain = isinstance(sentence, (And, Or, Implies, Iff, Exists if value else Forall))
        return self._reasons(sentence, value) if is_plain else self._node(sentence, value)

    def _reasons(self, sentence: Formula, value: bool) -> Iterator[Line]:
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
                yield _note(f"... and {more:,} more, also {'true' if value else 'false'}")
        elif isinstance(sentence, (Exists, Forall)):
            sought = sentence.body if isinstance(sentence, Exists) else negate(sentence.body)
            variables = [variable for variable in sentence.variables if variable in free_variables(sought)]
            if not variables:
                yield from self._inner(sentence.body, value)
            elif isinstance(sentence, Exists) == value:
                (row,) = self._rows(sought, variables, 1)
                yield 0, node("values", f"{'witness' if value else 'counterexample'}: {self._binding(variables, row)}")
                yield from _indented(self._inner(_instance(sentence.body, variables, row), value))
            elif self._misses:
                yield from self._near_misses(sought)

    def _near_misses(self, sought: Formula) -> Iterator[Line]:
        """Nothing satisfies the formula: show what meets the most of its conditions, and fails the next."""
        conditions = sorted(conjuncts(sought), key=lambda part: not isinstance(part, Atom))
        for met in reversed(range(1, min(len(conditions), MOST_PARTS))):
            guard = And(tuple(conditions[:met]))
            variables = free_variables(guard)
            if variables and (rows := self._rows(guard, variables, MOST_COUNTED + 1)):
                count = f"over {MOST_COUNTED:,}" if len(rows) > MOST_COUNTED else f"{len(rows):,}"
                cases = f"{count} {'case has' if len(rows) == 1 else 'cases have'} {show(guard, self._names)}"
                shown = rows[: self._misses[0]]
                yield 0, node("miss", f"{cases}{', such as' if len(rows) > len(shown) else ''}:")
                for row in shown:
                    yield 1, node("values", self._binding(variables, row))
                    missed = _instance(conjoin(conditions[met:]), variables, row)
                    yield from _indented(_indented(self._failure(missed)))
                return
        first = conditions[0] if conditions else sought
        if free_variables(first) and not self._rows(first, free_variables(first), 1):
            yield 0, node("absence", f"no case has {show(first, self._names)}")

    def _failure(self, conditions: Formula) -> Iterator[Line]:
        outer, self._misses = self._misses, self._misses[1:]
        yield from self._inner(quantify(Exists, free_variables(conditions), conditions), False)
        self._misses = outer

    def _rows(self, formula: Formula, variables: Sequence[Variable], limit: int) -> list[Row]:
        return list(each_row(self._database.query(formula, (), variables).rows(limit=limit), len(variables)))

    def _binding(self, variables: Sequence[Variable], row: Row) -> str:
        return clipped(
            ", ".join([f"{variable_name(v)} = {self._names.spelling(c)}" for v, c in zip(variables, row, strict=True)])
        )


def _instance(formula: Formula, variables: Sequence[Variable], row: Row) -> Formula:
    return substitute(formula, dict(zip(variables, row, strict=True)))


def _indented(lines: Iterator[Line]) -> Iterator[Line]:
    return ((depth + 1, each) for depth, each in lines)


def _note(text: str) -> Line:
    return 0, node("note", text)


def _nested(lines: list[Line]) -> list[Node]:
    levels: list[list[Node]] = [[]]
    for depth, each in lines:
        levels[depth].append(each)
        levels[depth + 1 :] = [each["children"]]
    return levels[0]
