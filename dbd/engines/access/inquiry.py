"""A problem put to an access-limited knowledge base, at the depth that was asked for or can be afforded."""

from __future__ import annotations

from functools import partial

from dbd.analysis.task import Task
from dbd.engines.access.proofs import refutation, support
from dbd.engines.access.rules import ANSWER
from dbd.engines.access.search import Search
from dbd.engines.access.slots import Reader
from dbd.engines.access.translation import Translation
from dbd.engines.outcome import Finding, Outcome

MOST_ASSUMPTIONS = 20_000  # in one pass of the search, when no depth is given


class Inquiry:
    def __init__(self, task: Task, depth: int | None) -> None:
        self._translation = translation = Translation(task)
        self._search = Search(translation.network, ANSWER, [literal.negated() for literal in translation.question])
        self._depth = depth

    def outcome(self) -> Outcome:
        translation, search, network = self._translation, self._search, self._translation.network
        depth = _affordable_depth(search.count_assumptions()) if self._depth is None else self._depth
        # Even depth 0 asks for every slot, which a large knowledge base is spared unless it has no question.
        is_proved = search.prove(depth) if depth or self._depth == 0 or not translation.question else search.ask()
        statistics = {"depth": search.depth if is_proved else f"more than {depth}", "lookups": network.lookups}
        if not is_proved:
            return Outcome(Finding.UNKNOWN, statistics=statistics)
        conclusions = network.contradiction or tuple(filter(None, [network.slots.find(ANSWER)]))
        used = {fact.reason.rule.clause for fact in support(conclusions) if isinstance(fact.reason, Reader)}
        finding = Finding.AXIOMS_REFUTED if used.isdisjoint(translation.goal_clauses) else Finding.REFUTED
        return Outcome(finding, partial(refutation, conclusions, network.slots), statistics)


def _affordable_depth(assumptions: int) -> int:
    depth = 0
    while depth < assumptions and assumptions ** (depth + 1) <= MOST_ASSUMPTIONS:
        depth += 1
    return depth
