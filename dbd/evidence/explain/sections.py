"""The sections of an explanation."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dbd.analysis.task import Task
from dbd.engines.outcome import Evidence, Verdict
from dbd.evidence.explain.domain import domain_lines
from dbd.evidence.explain.predicates import Predicates
from dbd.evidence.explain.program import Listing
from dbd.evidence.explain.reasons import conjecture_of, reason_lines
from dbd.logic.traversal import Vocabulary


def section(title: str, lines: list[str]) -> str:
    return "".join([f"{title}\n", *(f"  {line}\n" for line in lines), "\n"]) if lines else ""


def analysis_sections(task: Task) -> Iterator[str]:
    """What can be told before any search."""
    yield section("Domain", domain_lines(task))
    predicates = Predicates(task)
    yield section("Predicates", predicates.lines())
    theory, conjecture = predicates.theory, conjecture_of(task)
    if conjecture:
        vocabulary = Vocabulary([conjecture])
        conjecture = conjecture if theory.can_evaluate(vocabulary) and not theory.domain.unknowns(vocabulary) else None
    yield section("Datalog program", Listing(predicates, task.problem.signature.names).lines(conjecture))


def verdict_heading(verdict: Verdict) -> str:
    return f"Answer: {verdict.status}, by the {verdict.engine} engine\n"


def reason_text(verdict: Verdict, find_evidence: Callable[[Verdict], Evidence | None]) -> str:
    return "".join(f"  {line}\n" for line in reason_lines(verdict, find_evidence))
