"""Clauses that entail the problem. The steps of the solution say which Skolem terms and names to use, and no more.

Read backwards, a Skolemisation is an entailment, whether or not its symbol is new. So is a naming, if the name
implies what it stands for where it is positive, and follows from that where it is negative.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, count

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.results import UncheckedError
from dbd.evidence.checker.rules.skolemisation import declared_witness, skolemised
from dbd.evidence.checker.sources import Source
from dbd.evidence.checker.steps.circuit import Circuit
from dbd.evidence.checker.steps.resolution import Clause
from dbd.evidence.checker.steps.structural import Rearrangements, as_definition
from dbd.formats.tptp.syntax import Annotated
from dbd.logic.formulas import And, Atom, Distinct, Forall, Formula, Iff, Implies, Not, OneOf, Or
from dbd.logic.normal_forms import conjuncts, negation_normal_form, spelled_out
from dbd.logic.traversal import children, replace_atoms, substitute, universal_closure

MOST_CLAUSES = 5_000  # of one disjunction


class _NeedsStepsError(Exception):
    """A sentence has an existential quantifier, or too many clauses."""


class Clausification:
    def __init__(self, steps: list[Annotated], language: Language) -> None:
        self._language = language
        self._steps = {step.name: step for step in steps}
        self._sources = {step.name: Source(step) for step in steps}
        self._children: dict[str, list[Annotated]] = {}
        self._written: dict[Formula, list[Annotated]] = {}
        for step in steps:
            self._written.setdefault(step.formula, []).append(step)
            for parent in self._sources[step.name].parents[:1]:
                self._children.setdefault(parent, []).append(step)
        self._rearrangements = Rearrangements(Circuit(language.names))
        self._found: dict[str, list[Clause] | None] = {}
        self._fresh = count()

    def clauses(self, sentence: Formula, name: str) -> list[Clause]:
        steps = self._written.get(sentence) or [
            s for s in self._steps.values() if "cth" in self._sources[s.name].statuses
        ]
        if (
            found := self._by_children(sentence, [c for step in steps for c in self._children.get(step.name, ())])
        ) is None:
            raise UncheckedError(f"the solution does not show how {name} becomes clauses")
        return found

    def _of_step(self, step: Annotated) -> list[Clause] | None:
        if step.name not in self._found:
            self._found[step.name] = None  # so that a cycle shows nothing
            self._found[step.name] = self._by_children(step.formula, self._children.get(step.name, []))
        return self._found[step.name]

    def _by_children(self, sentence: Formula, steps: list[Annotated]) -> list[Clause] | None:
        """A conjunct that no child entails is distributed as it stands."""
        self._language.deadline.check()
        formulas, clauses = [], list[Clause]()
        for step in steps:
            if (found := self._entailing(sentence, step)) is not None:
                formulas.append(found[0])
                clauses += found[1]
        if formulas and self._rearrangements.has_same_parts(formulas, sentence):
            return clauses
        try:
            for part in conjuncts(negation_normal_form(sentence)):
                clauses += [] if self._rearrangements.has_same_parts(formulas, part) else self._distributed(part)
        except _NeedsStepsError:
            return None
        return clauses

    def _entailing(self, parent: Formula, step: Annotated) -> tuple[Formula, list[Clause]] | None:
        """A sentence that the step gives back, and clauses that entail it."""
        if (clauses := self._of_step(step)) is None:
            return None
        source = self._sources[step.name]
        if witness := declared_witness(source, self._language.names):
            results = skolemised(parent, *witness, self._language.sorts, is_existential=True)
            is_given = any(self._rearrangements.has_same_parts([step.formula], each) for each in results)
            return (parent, clauses) if is_given else None
        formula = step.formula
        for definition in [self._steps[name] for name in reversed(source.parents[1:]) if name in self._steps]:
            if not (found := as_definition(definition.formula)):
                continue
            predicate, variables, body = found
            for sign in dict.fromkeys(
                sign for atom, sign in _signed_atoms(formula, True) if atom.predicate == predicate
            ):
                sides = (Atom(predicate, variables), body)[:: 1 if sign else -1]
                half = self._by_children(universal_closure(Implies(*sides)), self._halves(definition, sign))
                if half is None:
                    return None
                clauses = clauses + half
            formula = _unfolded(formula, Atom(predicate, variables), body)
        return formula, clauses

    def _halves(self, definition: Annotated, sign: bool) -> list[Annotated]:
        """Those that deny the name, for the sign True."""
        predicate = next(_signed_atoms(definition.formula, True))[0].predicate
        steps = self._children.get(definition.name, [])
        return [
            s
            for s in steps
            if any(a.predicate == predicate and own != sign for a, own in _signed_atoms(s.formula, True))
        ]

    def _distributed(self, formula: Formula) -> list[Clause]:
        leaf = formula.body if isinstance(formula, Not) else formula
        if isinstance(leaf, Atom):
            return [((leaf is formula, leaf.predicate, leaf.arguments),)]
        if isinstance(leaf, (OneOf, Distinct)):
            return self._distributed(negation_normal_form(spelled_out(leaf), leaf is formula))
        if isinstance(formula, Iff):
            both = Implies(formula.left, formula.right), Implies(formula.right, formula.left)
            return self._distributed(negation_normal_form(And(both)))
        if isinstance(formula, Forall):
            return self._distributed(substitute(formula.body, {v: f"#{next(self._fresh)}" for v in formula.variables}))
        if isinstance(formula, And):
            return list(chain.from_iterable(map(self._distributed, formula.parts)))
        if not isinstance(formula, Or):
            raise _NeedsStepsError
        clauses: list[Clause] = [()]
        for own in map(self._distributed, formula.parts):
            if len(clauses) * len(own) > MOST_CLAUSES:
                raise _NeedsStepsError
            clauses = [left + right for left in clauses for right in own]
        return clauses


def _unfolded(formula: Formula, head: Atom, body: Formula) -> Formula:
    def meaning(atom: Atom) -> Formula:
        values = dict(zip(map(str, head.arguments), atom.arguments, strict=False))
        return substitute(body, values) if atom.predicate == head.predicate else atom

    return replace_atoms(formula, meaning)


def _signed_atoms(formula: Formula, sign: bool) -> Iterator[tuple[Atom, bool]]:
    if isinstance(formula, Atom):
        yield formula, sign
    for place, part in enumerate(children(formula)):
        is_denied = isinstance(formula, Not) or (isinstance(formula, Implies) and not place)
        found = _signed_atoms(part, sign != is_denied)
        yield from (
            (atom, each) for atom, own in found for each in ((True, False) if isinstance(formula, Iff) else (own,))
        )
