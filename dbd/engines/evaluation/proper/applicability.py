"""Whether a problem is a proper knowledge base and a query."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.logic.formulas import Atom, Iff
from dbd.logic.problem import Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY
from dbd.logic.traversal import children, leaves

MOST_QUERY_CLAUSES = 16
MOST_EQUIVALENCES = 6  # in the query; each can double its size


def applies(task: Task) -> bool:
    if task.problem.signature.functions:
        return False
    query, has_tables = list(task.goals), False
    for sentence in task.sentences:
        if _is_proper(sentence):
            has_tables |= any(predicate.arity for predicate in sentence.vocabulary.predicates)
        elif _is_negated_conjecture(sentence) and len(query) < MOST_QUERY_CLAUSES:
            query.append(sentence)
        else:
            return False
    subformulas = [sentence.formula for sentence in query]
    for formula in subformulas:
        subformulas += children(formula)
    return has_tables and sum(isinstance(formula, Iff) for formula in subformulas) <= MOST_EQUIVALENCES


def _is_proper(sentence: Sentence) -> bool:
    """Whether there is at most one atom besides equations."""
    if len(sentence.vocabulary.predicates) != 1:
        return not sentence.vocabulary.predicates
    return sum(isinstance(leaf, Atom) and leaf.predicate != EQUALITY for leaf in leaves(sentence.formula)) == 1


def _is_negated_conjecture(sentence: Sentence) -> bool:
    return isinstance(sentence.source, Statement) and sentence.source.role == "negated_conjecture"
