"""Deciding one problem."""

from __future__ import annotations

import os
from collections.abc import Iterable
from time import monotonic

from dbd.answers.question import question_of
from dbd.api.inputs import Source, Tables, assume, load, names_of, path_of
from dbd.api.results import Result, check_answer_limit, deadline_of, noting_failure, record_answers, record_verdict
from dbd.prover.engines import ENGINES
from dbd.prover.turns import prepare


def prove(
    source: Source,
    *,
    tables: Tables | None = None,
    complete: Iterable[str] = (),
    closed_domain: bool = False,
    answers: bool = False,
    answer_limit: int | None = None,
    proof: bool = False,
    engine: str | None = None,
    time_limit: float | None = None,
) -> Result:
    """Decide a TPTP problem, given as text or as a path. The options are those of the command line.

    `tables` maps a predicate to its rows, or to the path of a file that holds them. Bad input raises `ProblemError`;
    a spent resource is a status.
    """
    started, deadline, result = monotonic(), deadline_of(time_limit), Result()
    check_answer_limit(answer_limit)
    if engine is not None and engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    with noting_failure(result):
        problem = load(source, tables, deadline, result.notes)
        result.notes += assume(problem, closed_domain, names_of(complete), deadline)
        turns = prepare(problem, deadline, engine, proof)
        name = os.path.basename(path_of(source) or "text").removesuffix(".p")
        record_verdict(result, turns.run(), proof, name)
        if question := question_of(problem.conjectures, answers or answer_limit is not None):
            record_answers(result, turns.task, question, answer_limit)
    result.statistics["seconds"] = monotonic() - started
    return result
