"""Domain closure axioms (DCA): sentences that say every element is one of some constants."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from dbd.logic.formulas import TRUE, Atom, Forall, Formula, OneOf, Or, Rows
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Variable
from dbd.logic.traversal import replace_atoms


class Closure:
    """Every element equals one of `constants`, as `sentences` say."""

    __slots__ = ("constants", "sentences")

    def __init__(self, constants: Rows, sentences: list[Sentence]) -> None:
        self.constants = constants
        self.sentences = sentences


def find_closure(sentences: Iterable[Sentence]) -> Closure | None:
    """The tightest closure, whether it is stated outright or as a table that holds of everything."""
    found: list[Closure] = []
    candidates = [s for s in sentences if len(s.vocabulary.predicates) < 2 and not s.vocabulary.functions]
    everywhere = {predicate: s for s in candidates for predicate in s.vocabulary.predicates if _is_total(s.formula)}
    for sentence in candidates:
        support = [everywhere.get(predicate) for predicate in sentence.vocabulary.predicates]
        if None not in support:
            constants = _listed_constants(_assuming_true(sentence.formula) if support else sentence.formula)
            if constants:
                found.append(Closure(constants, [sentence, *filter(None, support)]))
    return min(found, key=lambda closure: len(closure.constants), default=None)


def _is_total(sentence: Formula) -> bool:
    """Whether the sentence is `![X]: p(X)`."""
    return (
        isinstance(sentence, Forall)
        and isinstance(sentence.body, Atom)
        and sentence.body.arguments == sentence.variables[:1]
    )


def _assuming_true(formula: Formula) -> Formula:
    return replace_atoms(formula, lambda atom: atom if atom.predicate == EQUALITY else TRUE)


def _listed_constants(sentence: Formula) -> Rows | None:
    formula = negation_normal_form(sentence)
    if not isinstance(formula, Forall) or len(formula.variables) != 1:
        return None
    constants = array("i")
    if not _collect(formula.body, formula.variables[0], constants):
        return None
    return array("i", dict.fromkeys(constants))


def _collect(formula: Formula, variable: Variable, constants: Rows) -> bool:
    if isinstance(formula, Or):
        return all(_collect(part, variable, constants) for part in formula.parts)
    if isinstance(formula, OneOf) and formula.arguments == (variable,):
        constants.extend(formula.rows)
        return True
    if isinstance(formula, Atom) and variable in formula.arguments:
        named = [side for side in formula.arguments if isinstance(side, int)]
        constants.extend(named)
        return bool(named)
    return False
