"""Definitional naming: give a subformula a new predicate where distributing over it would multiply clauses.

The derivation introduces `name <=> subformula`, but only the direction that the polarity of an occurrence needs
becomes clauses. Every model of the sentence extends to the names, and every model of the clauses satisfies it.

Source: Plaisted and Greenbaum, A Structure-preserving Clause Form Translation (1986).
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Exists, Forall, Formula, Iff, Not, Or
from dbd.logic.problem import Declaration, declaration
from dbd.logic.signature import Signature
from dbd.logic.traversal import children, free_variables, universal_closure, with_children

POSITIVE, NEGATIVE, BOTH = 1, 2, 3
_OPPOSITE = {POSITIVE: NEGATIVE, NEGATIVE: POSITIVE, BOTH: BOTH}

_Counts = tuple[int, int]
"""How many clauses a formula makes, and how many its negation makes."""


class Namer:
    """Names subformulas of sentences in negation normal form. Equal subformulas share a name."""

    def __init__(
        self, signature: Signature, limit: int, deadline: Deadline, declarations: list[Declaration] | None = None
    ) -> None:
        self._declarations = declarations
        self._signature = signature
        self._limit = limit
        self._deadline = deadline
        self._chosen: dict[int, Formula] = {}  # by identity: hashing every subformula would cost more
        self._names: dict[Formula, tuple[Atom, Step]] = {}
        self._unfolded: set[tuple[Atom, int]] = set()
        self._pending: list[Step] = []

    def pieces(self, step: Step) -> Iterator[Step]:
        """The sentence with names in it, then what the new names imply. None of them multiplies out badly."""
        self._count(step.formula, POSITIVE, outermost=True)
        self._pending.append(step)
        while self._pending:
            piece = self._pending.pop()
            definitions: dict[Step, None] = {}
            formula = self._with_names(piece.formula, POSITIVE, definitions) if self._chosen else piece.formula
            yield Step(formula, "fold_definitions", (piece, *definitions)) if definitions else piece

    def _count(self, formula: Formula, polarity: int, outermost: bool = False) -> _Counts:
        """Choose the subformulas to name, innermost first, and count the clauses that are left."""
        if isinstance(formula, (Atom, Not)):
            return 1, 1
        if isinstance(formula, (Forall, Exists)):
            return self._count(formula.body, polarity, outermost)
        self._deadline.check()
        if isinstance(formula, Iff):
            return self._count_equivalence(formula, outermost)
        parts = children(formula)
        counts = [self._count(part, polarity) for part in parts]
        multiplied = 0 if isinstance(formula, Or) else 1
        product = 1
        if polarity & (NEGATIVE if multiplied else POSITIVE):
            product = self._limit_product(parts, counts, multiplied, outermost)
        total = sum([count[1 - multiplied] for count in counts])
        return (total, product) if multiplied else (product, total)

    def _limit_product(self, parts: tuple[Formula, ...], counts: list[_Counts], side: int, outermost: bool) -> int:
        factors = sorted([(count[side], position) for position, count in enumerate(counts) if count[side] > 1])
        if outermost and len(factors) == 1 and len(parts) <= 3:
            return factors[0][0]  # a name would only stand in for the short guard
        product = 1
        for factor, position in factors:
            if product * factor > self._limit:
                counts[position] = self._choose(parts[position])
            else:
                product *= factor
        return product

    def _count_equivalence(self, formula: Iff, outermost: bool) -> _Counts:
        sides = children(formula)
        counts = [self._count(side, BOTH) for side in sides]
        while True:
            (left, not_left), (right, not_right) = counts
            result = not_left * right + left * not_right, left * right + not_left * not_right
            if max(result) <= max(self._limit, 2) or (outermost and (1, 1) in counts):
                return result
            larger = int(sum(counts[1]) > sum(counts[0]))
            counts[larger] = self._choose(sides[larger])

    def _choose(self, formula: Formula) -> _Counts:
        self._chosen[id(formula)] = formula
        return 1, 1

    def _with_names(self, formula: Formula, polarity: int, definitions: dict[Step, None]) -> Formula:
        if isinstance(formula, Atom):
            return formula
        if id(formula) in self._chosen:
            return self._name(formula, polarity, definitions)
        if isinstance(formula, (Not, Iff)):
            polarity = _OPPOSITE[polarity] if isinstance(formula, Not) else BOTH
        return with_children(formula, [self._with_names(part, polarity, definitions) for part in children(formula)])

    def _name(self, formula: Formula, polarity: int, definitions: dict[Step, None]) -> Atom:
        known = self._names.get(formula)
        if known is None:
            variables = free_variables(formula)
            atom = Atom(self._signature.fresh_symbol("sP", len(variables)), variables)
            if self._declarations is not None:
                self._declarations.append(declaration(atom.predicate.name, variables, "$o"))
            sentence = universal_closure(Iff(atom, formula))
            known = self._names[formula] = atom, Step(sentence, "definition", status="definition")
        atom, definition = known
        definitions[definition] = None
        for direction in POSITIVE, NEGATIVE:
            if polarity & direction and (atom, direction) not in self._unfolded:
                self._unfolded.add((atom, direction))
                body = with_children(formula, children(formula))  # a copy, which is not chosen for naming
                parts = (Not(atom), body) if direction == POSITIVE else (atom, Not(body))
                self._pending.append(Step(universal_closure(Or(parts)), "unfold_definition", (definition,)))
        return atom
