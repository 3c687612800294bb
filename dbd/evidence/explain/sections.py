"""The sections of an explanation."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.analysis.task import Task
from dbd.evidence.explain.domain import domain_lines
from dbd.evidence.explain.predicates import Predicates
from dbd.evidence.explain.program import Listing
from dbd.evidence.explain.report import Node, node, notes
from dbd.evidence.explain.wording import conjecture_of
from dbd.logic.traversal import Vocabulary


def analysis_sections(task: Task) -> Iterator[Node]:
    """What can be told before any search. With numbers, these analyses do not apply."""
    if not task.has_numbers:
        yield from (node("analysis", title, notes(lines)) for title, lines in _sections(task) if lines)


def _sections(task: Task) -> Iterator[tuple[str, list[str]]]:
    yield "Domain", domain_lines(task)
    predicates = Predicates(task)
    yield "Predicates", predicates.lines()
    theory, conjecture = predicates.theory, conjecture_of(task)
    if conjecture:
        vocabulary = Vocabulary([conjecture])
        conjecture = conjecture if theory.can_evaluate(vocabulary) and not theory.domain.unknowns(vocabulary) else None
    yield "Datalog program", Listing(predicates, task.problem.signature.names).lines(conjecture)
