"""Refutation in access-limited logic. It finds no models, and reports how deeply it had to nest assumptions."""

from __future__ import annotations

from functools import partial

from dbd.access.proofs import refutation, support
from dbd.access.rules import ANSWER
from dbd.access.search import Search
from dbd.access.slots import Reader
from dbd.access.translation import Translation
from dbd.deadline import Deadline
from dbd.outcome import Finding, Outcome
from dbd.task import Task

MOST_ASSUMPTIONS = 20_000  # in one pass of the search, when no depth is given


def solve(task: Task, deadline: Deadline) -> Outcome:
    deadline.check()
    if Search not in task.memo:
        translation = Translation(task)
        hints = [literal.negated() for literal in translation.question]
        task.memo[Search] = translation, Search(translation.network, ANSWER, hints)
    translation, search = task.memo[Search]
    depth = _affordable_depth(search.count_assumptions()) if task.depth is None else task.depth
    # Even depth 0 asks for every slot, which a large knowledge base is spared unless it has no question.
    is_proved = search.prove(depth) if depth or task.depth == 0 or not translation.question else search.ask()
    statistics = {"depth": search.depth if is_proved else f"more than {depth}", "lookups": translation.network.lookups}
    if not is_proved:
        return Outcome(Finding.UNKNOWN, statistics=statistics)
    network = translation.network
    conclusions = network.contradiction or (network.slots.find(ANSWER),)
    used = {fact.reason.rule.clause for fact in support(conclusions) if isinstance(fact.reason, Reader)}
    finding = Finding.AXIOMS_REFUTED if used.isdisjoint(translation.goal_clauses) else Finding.REFUTED
    return Outcome(finding, partial(refutation, conclusions, network.slots), statistics)


def _affordable_depth(assumptions: int) -> int:
    depth = 0
    while depth < assumptions and assumptions ** (depth + 1) <= MOST_ASSUMPTIONS:
        depth += 1
    return depth
