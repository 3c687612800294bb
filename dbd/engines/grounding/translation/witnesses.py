"""Quantifiers for a finite domain: an existential becomes a choice among elements, not a Skolem function.

    ?[Y]: (guard(X,Y) & F(X,Y))    becomes    c(X),   with   c(X) => ?[Y]: (guard(X,Y) & s(X,Y))
                                                       and    s(X,Y) => F(X,Y)

so that only the rows of the guard are options, and only where c may hold. A universal that needs fewer variables
than are in scope gets a name too, which keeps deep formulas from giving wide clauses. The new predicates are
defined as the subformulas that they stand for, and only the direction that is needed becomes clauses.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.logic.derivation import Step
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Not, OneOf, Or, conjoin, disjoin
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.signature import Signature
from dbd.logic.terms import EQUALITY, Variable
from dbd.logic.traversal import LEAVES, children, free_variables, quantify, universal_closure, with_children


class Witnesses:
    """If not `unguarded`, only existentials that range over a complete table become choices, or get a name."""

    def __init__(self, signature: Signature, theory: CompleteTheory, unguarded: bool) -> None:
        self.choices: list[Rule] = []
        self._signature = signature
        self._theory = theory
        self._unguarded = unguarded
        self._pending: list[Step] = []
        self._names: dict[Formula, tuple[Atom, Step]] = {}
        self._unfolded: set[tuple[Atom, bool]] = set()
        self._triggers: set[Atom] = set()

    def pieces(self, step: Step) -> Iterator[Step]:
        """Sentences to clausify in place of one in negation normal form. Its choices join `choices`."""
        self._pending.append(step)
        while self._pending:
            piece = self._pending.pop()
            used: dict[Step, None] = {}
            formula = self._rewritten(piece.formula, (), used)
            yield Step(formula, "fold_definitions", (piece, *used)) if used else piece

    def _rewritten(self, formula: Formula, scope: tuple[Variable, ...], used: dict[Step, None]) -> Formula:
        if isinstance(formula, (*LEAVES, Not)):
            return formula
        if isinstance(formula, Iff):
            return self._with_named_quantifiers(formula, used)
        if isinstance(formula, Exists):
            return self._existential(formula, scope, used)
        if isinstance(formula, Forall):
            if self._unguarded and len(free_variables(formula)) < len(scope):
                return self._named(formula, used, (True,))
            scope += formula.variables
        return with_children(formula, [self._rewritten(part, scope, used) for part in children(formula)])

    def _with_named_quantifiers(self, formula: Formula, used: dict[Step, None]) -> Formula:
        if isinstance(formula, (Forall, Exists)):
            is_worth_it = self._unguarded or self._is_guarded(formula)
            return self._named(formula, used, (True, False)) if is_worth_it else formula
        return with_children(formula, [self._with_named_quantifiers(part, used) for part in children(formula)])

    def _is_guarded(self, formula: Forall | Exists) -> bool:
        body = negation_normal_form(formula.body, isinstance(formula, Exists))
        parts = body.parts if isinstance(body, And) else (body,)
        return variables_of(p for p in parts if is_table(p) and self._theory.covers(p)).keys() >= set(formula.variables)

    def _defined(self, formula: Formula) -> tuple[Atom, Step]:
        if formula not in self._names:
            variables = free_variables(formula)
            atom = Atom(self._signature.fresh_symbol("sP", len(variables)), variables)
            self._names[formula] = atom, Step(universal_closure(Iff(atom, formula)), "definition", status="definition")
        return self._names[formula]

    def _named(self, formula: Formula, used: dict[Step, None], directions: tuple[bool, ...]) -> Atom:
        atom, definition = self._defined(formula)
        used[definition] = None
        for positive in directions:
            if (atom, positive) not in self._unfolded:
                self._unfolded.add((atom, positive))
                body = formula if positive else negation_normal_form(formula, False)
                sentence = universal_closure(Or((Not(atom) if positive else atom, body)))
                self._pending.append(Step(sentence, "unfold_definition", (definition,)))
        return atom

    def _existential(self, formula: Exists, scope: tuple[Variable, ...], used: dict[Step, None]) -> Formula:
        body = formula.body
        if isinstance(body, Or):
            return disjoin(self._rewritten(quantify(Exists, formula.variables, p), scope, used) for p in body.parts)
        parts = body.parts if isinstance(body, And) else (body,)
        guards = [part for part in parts if _is_literal(part) and self._theory.covers(part)]
        loose = [v for v in formula.variables if v not in variables_of(filter(is_table, guards))]
        if loose and not (self._unguarded and len(formula.variables) == 1 and free_variables(formula)):
            inner = scope + formula.variables if free_variables(formula) else ()  # Skolem constants cost no variable
            return Exists(formula.variables, self._rewritten(body, inner, used))
        trigger, definition = self._defined(formula)
        used[definition] = None
        if trigger not in self._triggers:
            self._triggers.add(trigger)
            rest = [part for part in parts if part not in guards]
            # The option's atom must mention a variable that no table confines: that is how its element comes to exist.
            rest = rest if variables_of(rest).keys() >= set(loose) else list(parts)
            self._add_choice(trigger, definition, formula.variables, guards, rest)
        return trigger

    def _add_choice(
        self, trigger: Atom, definition: Step, chosen: tuple[Variable, ...], guards: list[Formula], rest: list[Formula]
    ) -> None:
        parents = {definition: None}
        option = conjoin(rest)
        if not (isinstance(option, Atom) and self._is_plain(option)):
            option = self._named(option, parents, (True,))
        sentence = universal_closure(Or((Not(trigger), Exists(chosen, conjoin([*guards, option])))))
        choice = Rule([], [trigger], [option], partial(Step, sentence, "fold_definitions", tuple(parents)))
        choice.chosen, choice.option_guards = chosen, guards
        self.choices.append(choice)

    def _is_plain(self, atom: Atom) -> bool:
        """Whether the atom is open, and needs no flattening."""
        return (
            atom.predicate != EQUALITY
            and not self._theory.is_complete_for(atom.predicate)
            and all(isinstance(a, str) or (isinstance(a, int) and self._theory.is_name(a)) for a in atom.arguments)
        )


def _is_literal(formula: Formula) -> bool:
    return isinstance(formula.body if isinstance(formula, Not) else formula, (Atom, OneOf))
