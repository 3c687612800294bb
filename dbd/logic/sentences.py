"""The axioms of a problem, cut into the pieces that analyses look at one by one."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.logic.accounts import Account
from dbd.logic.formulas import Formula, conjoin, negate
from dbd.logic.gathering import gathered
from dbd.logic.normal_forms import conjuncts
from dbd.logic.problem import Facts, Problem, Source, Statement
from dbd.logic.traversal import Vocabulary


class Sentence:
    """A conjunct of a statement, or a whole block of facts."""

    __slots__ = ("account", "formula", "source", "vocabulary")

    def __init__(self, formula: Formula, source: Source) -> None:
        self.formula = formula
        self.source = source
        self.account = Account(source)
        self.vocabulary = Vocabulary([formula])


def sentences_of(problem: Problem, gather: bool = False) -> list[Sentence]:
    """With `gather`, a source may be a table of the problem's ground clauses, which makes a long step in a proof."""
    axioms = gathered(problem.axioms) if gather else problem.axioms
    sentences = [Sentence(facts.formula, facts) for facts in problem.facts]
    sentences += [Sentence(part, axiom) for axiom in axioms for part in conjuncts(axiom.formula)]
    return sentences


def goals_of(problem: Problem) -> list[Sentence]:
    """The negated conjecture, if there is a conjecture."""
    conjectures = problem.conjectures
    return [Sentence(negate(conjoin(c.formula for c in conjectures)), conjectures[0])] if conjectures else []


def statements_among(sentences: Iterable[Sentence]) -> list[Statement]:
    return list({sentence.source: None for sentence in sentences if isinstance(sentence.source, Statement)})


def facts_among(sentences: Iterable[Sentence]) -> list[Facts]:
    return [sentence.source for sentence in sentences if isinstance(sentence.source, Facts)]
