"""What is known of the names, and of whether they are all there is."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from dbd.analysis.domain.differences import stated_group, stated_pairs
from dbd.analysis.task import Task
from dbd.evidence.explain.wording import listed, origins
from dbd.logic.formulas import each_row
from dbd.logic.words import counted

MOST_TRIED = 5  # constants, each at the cost of a pass over all disequalities


def domain_lines(task: Task) -> list[str]:
    axioms, spelling = task.domain_axioms, task.problem.signature.names.spelling
    count, stated, closure = axioms.constant_count, axioms.stated, axioms.closure
    lines = [f"{counted(count, 'constant')}: {listed(map(spelling, range(count)), count)}" if count else "No constants"]
    if stated.names_all:
        lines += ["Unique names: they all differ"] if count > 1 else []
    elif stated.closed:
        unknowns = [spelling(constant) for constant in range(count) if not stated.is_name(constant)]
        lines.append(f"Unique names: {len(stated.names):,} differ; the value of {listed(unknowns)} is one of those")
    else:
        lines.append(
            f"Not all names are unique: {missing_difference(task, closure.constants if closure else range(count))}"
        )
        if task.split is not task.splits.stated:
            lines.append("They are taken to differ all the same, since no sentence could force two to be equal")
    if closure:
        among = counted(len(closure.constants), "constant")
        lines.append(f"Closed: every element is one of {among}, by {origins(closure.sentences)}")
    else:
        lines.append("Not closed: there may be elements without a name")
    if functions := task.problem.signature.functions:
        lines.append(f"Functions: {listed(function.name for function in functions)}")
    return lines


def missing_difference(task: Task, constants: Sequence[int]) -> str:
    """A claim about two constants, both among these if possible, that are not stated to differ."""
    stated, spelling = task.domain_axioms.stated, task.problem.signature.names.spelling
    for constant in islice((c for c in constants if not stated.is_name(c)), MOST_TRIED):
        settled = _differing_from(task, constant) | {constant}
        for others in constants, stated.names:
            if (other := next((c for c in others if c not in settled), None)) is not None:
                return f"nothing says {spelling(min(constant, other))} != {spelling(max(constant, other))}"
    return "not all constants are said to differ"


def _differing_from(task: Task, constant: int) -> set[object]:
    names = task.problem.signature.names
    found: set[object] = set(names.distinct_objects() if names.is_distinct_object(constant) else ())
    for sentence in task.sentences:
        if facts := stated_pairs(sentence):
            found.update(c for pair in each_row(facts.rows, 2) if constant in pair for c in pair)
        elif constant in (group := stated_group(sentence) or ()):
            found.update(group)
    return found
