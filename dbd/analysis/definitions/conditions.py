"""REFORMULATE-TO-BICOND, first half: read sentences as conditions under which a predicate must hold or fail.

Where every occurrence of p in F is the same atom p(t), Shannon expansion gives

    F  ==  (~F[false] => p(t)) & (~F[true] => ~p(t))

which covers `<=>`, implications and clauses alike. Conjunctions, universal quantifiers and disjunctions with p on
one side are entered until that is so.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import count

from dbd.logic.formulas import (
    FALSE,
    TRUE,
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Iff,
    Not,
    OneOf,
    Or,
    conjoin,
    disjoin,
    equation,
    negate,
)
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Symbol, Term, Variable, numbered_variables, term_variables
from dbd.logic.traversal import children, free_variables, leaves, quantify, substitute, with_value


def as_biconditional(sentence: Formula, predicate: Symbol) -> tuple[tuple[Variable, ...], Formula] | None:
    """The head variables and the body, if the sentence is a definition as it stands."""
    for defined, variables, body in biconditionals(sentence):
        if defined == predicate and not _mentions(body, predicate):
            return variables, body
    return None


def biconditionals(sentence: Formula) -> Iterator[tuple[Symbol, tuple[Variable, ...], Formula]]:
    """The ways to read the sentence as a predicate, its variables, and a body, which may be recursive."""
    bound: tuple[Variable, ...] = ()
    while isinstance(sentence, Forall):
        bound, sentence = bound + sentence.variables, sentence.body
    if isinstance(sentence, Iff):
        for head, body in (sentence.left, sentence.right), (sentence.right, sentence.left):
            if isinstance(head, Not):
                head, body = head.body, negate(body)
            if isinstance(head, Atom) and head.predicate != EQUALITY:
                variables = tuple([argument for argument in head.arguments if isinstance(argument, str)])
                if len(set(variables)) == head.predicate.arity and set(variables).issuperset(bound):
                    yield head.predicate, variables, body


def _mentions(formula: Formula, predicate: Symbol) -> bool:
    return any(isinstance(leaf, Atom) and leaf.predicate == predicate for leaf in leaves(formula))


class Conditions:
    """What some sentences say about when one predicate holds of `variables`, and when it fails."""

    def __init__(self, predicate: Symbol) -> None:
        self.predicate = predicate
        self.variables = numbered_variables(predicate.arity)
        self.sentences: list[Sentence] = []  # those that gave a condition
        self.captured: list[Sentence] = []  # those that say nothing more than their conditions
        self._cases: dict[bool, list[Formula]] = {True: [], False: []}
        self._rows = {True: array("i"), False: array("i")}
        self._count = 0
        self._numbers = count()

    def when(self, value: bool) -> Formula:
        """A condition under which the predicate must have this value."""
        rows = self._rows[value]
        return disjoin([*([OneOf(self.variables, rows[:])] if rows else []), *self._cases[value]])

    def listed_tuples(self) -> int | None:
        """How many tuples the conditions list, if listing is all they do."""
        if self._cases[True] or self._cases[False]:
            return None
        return (len(self._rows[True]) + len(self._rows[False])) // max(1, self.predicate.arity)

    def add(self, sentence: Sentence) -> None:
        before = self._count
        if isinstance(sentence.source, Facts):
            self._rows[not isinstance(sentence.source.pattern, Not)].extend(sentence.source.rows)
            self._count += 1
            is_captured = True
        else:
            is_captured = self._read(negation_normal_form(sentence.formula), [])
        if self._count > before:
            self.sentences.append(sentence)
        if is_captured:
            self.captured.append(sentence)

    def _read(self, formula: Formula, otherwise: list[Formula]) -> bool:
        """Take the conditions from `formula | otherwise`, whose free variables are universal. True if none is lost."""
        if isinstance(formula, Forall):
            apart = {variable: f"Free'{next(self._numbers)}" for variable in formula.variables}
            return self._read(substitute(formula.body, apart), otherwise)
        if isinstance(formula, And):
            return sum([self._read(part, otherwise) for part in formula.parts]) == len(formula.parts)
        if isinstance(formula, Or):
            inside = [part for part in formula.parts if _mentions(part, self.predicate)]
            if len(inside) == 1:
                return self._read(inside[0], otherwise + [part for part in formula.parts if part is not inside[0]])
        atoms = {leaf for leaf in leaves(formula) if isinstance(leaf, Atom) and leaf.predicate == self.predicate}
        if len(atoms) != 1 or _binds(formula, term_variables(next(iter(atoms)).arguments)):
            return False
        head = atoms.pop()
        for value, opposite in (True, FALSE), (False, TRUE):
            rest = with_value(formula, head, opposite)
            self._add_case(value, head.arguments, negation_normal_form(Or((rest, *otherwise)), False))
        return True

    def _add_case(self, value: bool, arguments: tuple[Term, ...], condition: Formula) -> None:
        if condition == FALSE:
            return
        renaming: dict[Variable, Term] = {}
        for argument, variable in zip(arguments, self.variables, strict=True):
            if isinstance(argument, str):
                renaming.setdefault(argument, variable)
        pairs = zip(self.variables, arguments, strict=True)
        case = conjoin([*(equation(v, a) for v, a in pairs if not isinstance(a, str) or renaming[a] != v), condition])
        others = [variable for variable in free_variables(case) if variable not in (*renaming, *self.variables)]
        local = numbered_variables(len(others), "Y")
        case = quantify(Exists, local, substitute(case, renaming | dict(zip(others, local, strict=True))))
        row = self._as_row(case)
        if row:
            self._rows[value].extend(row)
        else:
            self._cases[value].append(case)
        self._count += 1

    def _as_row(self, case: Formula) -> list[int] | None:
        parts = case.parts if isinstance(case, And) else (case,)
        values: dict[Term, int] = {}
        for part in parts:
            if isinstance(part, Atom) and part.predicate == EQUALITY:
                for side, other in part.arguments, part.arguments[::-1]:
                    if side in self.variables and isinstance(other, int):
                        values[side] = other
        return [values[v] for v in self.variables] if len(values) == len(parts) == len(self.variables) else None


def _binds(formula: Formula, variables: dict[Variable, None]) -> bool:
    if isinstance(formula, (Forall, Exists)) and any(variable in variables for variable in formula.variables):
        return True
    return any(_binds(child, variables) for child in children(formula))
