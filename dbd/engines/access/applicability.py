"""Whether a problem is much data, rules that are access paths, and a question that starts from a name."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.logic.formulas import Exists
from dbd.logic.problem import Statement

FEWEST_FACTS = 1000  # with fewer, reading them all costs nothing


def applies(task: Task) -> bool:
    problem = task.problem
    if problem.signature.functions or len(problem.conjectures) != 1 or sum(map(len, problem.facts)) < FEWEST_FACTS:
        return False
    from dbd.engines.access.rules import ANSWER, conjoined_literals, if_needed_rule, written_implication

    conjecture = problem.conjectures[0].formula
    question = conjoined_literals(conjecture.body if isinstance(conjecture, Exists) else conjecture)
    if not question or not if_needed_rule(ANSWER, question).is_limited:
        return False
    for sentence in task.sentences:
        if isinstance(sentence.source, Statement) and sentence.vocabulary.predicates:
            body, heads = written_implication(sentence.formula) or ([], [])
            if not heads or not all(if_needed_rule(head, body).is_limited for head in heads):
                return False
    return True
