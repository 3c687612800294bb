"""Open definitions, cut down to the half that the other sentences use.

If they only ever assert p, then `p => F` will do for `p <=> F`; if they only assume it, `F => p`. A model of the
halves becomes a model of the whole when each such p is given the value of its F.
"""

from __future__ import annotations

from dbd.analysis.definitions.conditions import biconditionals
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.datalog.strata import strong_components
from dbd.logic.formulas import Atom, Formula, Iff, Implies, Not
from dbd.logic.hints import NamedTuple
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol, Variable
from dbd.logic.traversal import Vocabulary, children, universal_closure

ASSERTED, ASSUMED, BOTH = 1, 2, 3


class Halved(NamedTuple):
    predicate: Symbol
    variables: tuple[Variable, ...]
    body: Formula
    uses: int

    @property
    def half(self) -> Formula | None:
        """None if nothing uses the predicate."""
        sides = Atom(self.predicate, self.variables), self.body
        return universal_closure(Implies(*sides[:: 1 if self.uses == ASSERTED else -1])) if self.uses else None


def halved(sentences: list[Sentence], theory: CompleteTheory) -> dict[Sentence, Halved]:
    """Each comes after those that its body mentions."""
    stated: dict[Symbol, tuple[Sentence, tuple[Variable, ...], Formula]] = {}
    for sentence in sentences:
        for predicate, variables, body in biconditionals(sentence.formula):
            if predicate not in stated and not theory.is_complete_for(predicate):
                stated[predicate] = sentence, variables, body
                break
    needs = {predicate: list(Vocabulary([body]).predicates) for predicate, (*_, body) in stated.items()}
    order = [p for p, *others in strong_components(needs) if p in stated and not others and p not in needs[p]]
    defining = {stated[predicate][0] for predicate in order}
    uses: dict[Symbol, int] = {}
    for sentence in sentences if order else ():
        if sentence not in defining:
            _note_uses(sentence.formula, ASSERTED, uses)
    found = {}
    for predicate in reversed(order):
        sentence, variables, body = stated[predicate]
        _note_uses(body, own := uses.get(predicate, 0), uses)
        if own != BOTH:
            found[sentence] = Halved(predicate, variables, body, own)
    return dict(reversed(found.items()))


def _note_uses(sentence: Formula, use: int, uses: dict[Symbol, int]) -> None:
    pending = [(sentence, use)] if use else []
    while pending:
        formula, use = pending.pop()
        if isinstance(formula, Atom):
            uses[formula.predicate] = uses.get(formula.predicate, 0) | use
        for position, child in enumerate(children(formula)):
            flips = isinstance(formula, Not) or (isinstance(formula, Implies) and position == 0)
            pending.append((child, BOTH if isinstance(formula, Iff) or use == BOTH else BOTH - use if flips else use))
