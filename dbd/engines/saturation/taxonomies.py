"""Predicates that only ground facts assert, and that all other sentences only ask for: they can be read as tables.

If no equation is positive, a problem with a model has one in which all constants differ. In that one, such a predicate
can be made false beyond its facts, and every sentence stays true. A refutation cites just the facts.
"""

from __future__ import annotations

from array import array

from dbd.analysis.definitions.reliance import never_merges
from dbd.analysis.definitions.theory import CompleteTheory, Definition
from dbd.analysis.domain.domain import Domain
from dbd.analysis.numbers.polarity import signed_leaves
from dbd.analysis.task import Task
from dbd.logic.derivation import Step, input_step
from dbd.logic.formulas import Atom, Formula, Not, OneOf
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol

FEWEST_ROWS = 8  # of a predicate; fewer are as cheap as clauses


class Taxonomies:
    """`facts` are the blocks of each such predicate, and `rest` the other axioms."""

    def __init__(self, task: Task) -> None:
        count = task.domain_axioms.constant_count
        domain = Domain(array("i", range(count)), False, count, False, False)
        self.theory = CompleteTheory(task.problem.signature, domain, task.budget)
        self.facts = _listed(task, self.theory)
        for predicate, blocks in self.facts.items():
            table = OneOf(blocks[0].variables, sum((array("i", block.rows) for block in blocks), array("i")))
            self.theory.add(Definition(predicate, blocks[0].variables, table, Not(table), []))
        self.rest = [sentence for sentence in task.sentences if _asserted(sentence) not in self.facts]

    def source(self, fact: Formula) -> Step:
        """The input that has this row."""
        assert isinstance(fact, Atom)
        row = [term for term in fact.arguments if isinstance(term, int)]
        places = ((block, block.find(row)) for block in self.facts[fact.predicate])
        step = next(input_step(block.origin(place)) for block, place in places if place is not None)
        return step if step.formula == fact else Step(fact, "split_conjunct", (step,))


def _asserted(sentence: Sentence) -> Symbol | None:
    source = sentence.source
    is_table = isinstance(source, Facts) and isinstance(source.pattern, Atom) and not sentence.vocabulary.functions
    return next(iter(sentence.vocabulary.predicates), None) if is_table else None


def _listed(task: Task, theory: CompleteTheory) -> dict[Symbol, list[Facts]]:
    found: dict[Symbol, list[Facts]] = {}
    for sentence in task.sentences:
        if (predicate := _asserted(sentence)) and isinstance(sentence.source, Facts):
            found.setdefault(predicate, []).append(sentence.source)
    found = {predicate: blocks for predicate, blocks in found.items() if sum(map(len, blocks)) >= FEWEST_ROWS}
    others = [each for each in (*task.sentences, *task.goals) if not _asserted(each)] if found else []
    if not never_merges(
        theory, [each.formula for each in others if each.vocabulary.equations or each.vocabulary.tables]
    ):
        return {}
    for sentence in others:
        if not found.keys().isdisjoint(sentence.vocabulary.predicates):
            for leaf, sign in signed_leaves(sentence.formula):
                if sign >= 0 and isinstance(leaf, Atom):
                    found.pop(leaf.predicate, None)
    return found
