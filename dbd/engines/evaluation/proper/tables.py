"""What is known true and known false of each predicate, and the database query that bounds a formula from below.

    e => p(X)      e' => ~p(X)          (e and e' use only equality)
    -----------------------------
    F[p := e, ~p := e']  =>  F

This holds in every structure, whatever its size and whichever names are equal. V[F] is 1 when the left side is true.

Source: Liu and Levesque, A Tractability Result for Reasoning with Incomplete First-Order Knowledge Bases
(2003), section 4.2.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from dbd.analysis.definitions.conditions import Conditions
from dbd.engines.evaluation.proper.shapes import tabulated
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, And, Atom, Formula, Iff, Implies, Not, negate
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Symbol, numbered_variables
from dbd.logic.traversal import children, substitute, universal_closure, with_children


class Tables:
    """The sentences are equivalent to the `rest` and the two implications for each predicate of `sources`."""

    def __init__(self, sentences: Iterable[Sentence], deadline: Deadline) -> None:
        self.rest: list[Sentence] = []
        self._deadline = deadline
        read: dict[Symbol, Conditions] = {}
        for sentence in sentences:
            deadline.check()
            if len(sentence.vocabulary.predicates) == 1 and not sentence.vocabulary.functions:
                (predicate,) = sentence.vocabulary.predicates
                conditions = read.setdefault(predicate, Conditions(predicate))
                conditions.add(sentence)
                if conditions.captured[-1:] == [sentence]:
                    continue
            self.rest.append(sentence)
        self.sources = {predicate: conditions.sentences for predicate, conditions in read.items()}
        self._known = {
            (p, value): tabulated(conditions.when(value)) for p, conditions in read.items() for value in (True, False)
        }

    def known(self, atom: Atom, value: bool) -> Formula:
        """When the atom is known to have the value: a table, its complement, or any other formula of equality."""
        arguments = dict(zip(numbered_variables(atom.predicate.arity), atom.arguments, strict=True))
        return substitute(self._known.get((atom.predicate, value), FALSE), arguments)

    def consistency(self, predicate: Symbol) -> Formula:
        """That no tuple is known to be both true and false."""
        atom = general_atom(predicate)
        return negation_normal_form(universal_closure(Not(And((self.known(atom, True), self.known(atom, False))))))

    def surely(self, formula: Formula) -> Formula:
        """A formula without predicates that implies the given one."""

        def bound(atom: Atom, positive: bool) -> Formula:
            self._deadline.check()
            return self.known(atom, True) if positive else negate(self.known(atom, False))

        return negation_normal_form(replace_by_polarity(formula, bound))

    def possibly(self, formula: Formula) -> Formula:
        """A formula without predicates that the given one implies."""
        return negation_normal_form(self.surely(negate(formula)), False)


def general_atom(predicate: Symbol) -> Atom:
    return Atom(predicate, numbered_variables(predicate.arity))


def replace_by_polarity(
    formula: Formula, replacement: Callable[[Atom, bool], Formula], positive: bool = True
) -> Formula:
    """Replace each atom other than an equation, given whether it occurs positively. `<=>` becomes two implications."""
    if isinstance(formula, Atom) and formula.predicate != EQUALITY:
        return replacement(formula, positive)
    if isinstance(formula, Iff):
        formula = And((Implies(formula.left, formula.right), Implies(formula.right, formula.left)))
    negated = 1 if isinstance(formula, (Not, Implies)) else 0
    parts = enumerate(children(formula))
    return with_children(
        formula, [replace_by_polarity(part, replacement, positive != (i < negated)) for i, part in parts]
    )
