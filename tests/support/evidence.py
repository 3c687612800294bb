"""Proving with `--proof` and checking the result, in the test's own process."""

from dbd.certify.solution import solution_text
from dbd.checker.solution import Text, check_solution
from dbd.deadline import Deadline, OutOfTimeError
from dbd.domain.domain import assume_closed_domain
from dbd.prover.turns import prepare
from dbd.tptp.reader import parse_problem


def solution_of(text, engine=None, seconds=60, closed_domain=False):
    """What `dbd --proof` prints; None if there is no verdict in so many seconds."""
    problem, deadline = parse_problem(text, "toy.p"), Deadline(seconds)
    if closed_domain:
        assume_closed_domain(problem)
    try:
        verdict = prepare(problem, deadline, engine, wants_evidence=True).run()
    except OutOfTimeError:
        return None
    if verdict is None:
        return None
    deadline.at = verdict.task.deadline.at = Deadline(60).at
    return f"% SZS status {verdict.status} for toy\n{solution_text(verdict, 'toy')}"


def checked(problem, solution, **options):
    """The checker's line: "verified: ...", "rejected: ..." or "unchecked: ..."."""
    texts = Text(problem.encode(), "toy.p"), Text(solution.encode(), "toy.s")
    result = check_solution(*texts, Deadline(60), **options)
    return f"{result.judgement.value}: {result.reason}"


def block(status, form, body):
    return (
        f"% SZS status {status} for toy\n% SZS output start {form} for toy\n{body}\n% SZS output end {form} for toy\n"
    )
