"""What the library hands back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from dbd.answers.certain import Answers, Ending
from dbd.answers.frames import Frames
from dbd.answers.question import Question
from dbd.deadline import Deadline, OutOfTimeError
from dbd.prover.turns import Verdict
from dbd.task import Task
from dbd.tptp.syntax import unquote

PROVED = ("Theorem", "ContradictoryAxioms", "Unsatisfiable")
DISPROVED = ("CounterSatisfiable", "Satisfiable")
FAILURES = {OutOfTimeError: "Timeout", MemoryError: "MemoryOut", RecursionError: "ResourceOut"}


class Result:
    """True if the conjecture was proved, or else the axioms refuted.

    `status`: the SZS status. `answers`: the certain values of `variables`, in TPTP's spelling; `has_all_answers` says
    that there are no others. `solution`: the proof or model, as `dbd --proof` prints it. `notes`: assumptions and
    warnings.
    """

    __slots__ = ("answers", "has_all_answers", "notes", "solution", "statistics", "status", "variables")

    def __init__(self, status: str = "GaveUp", notes: Sequence[str] = ()) -> None:
        self.status = status
        self.variables: tuple[str, ...] = ()
        self.answers: list[tuple[str, ...]] = []
        self.has_all_answers = False
        self.solution: str | None = None
        self.statistics: dict[str, object] = {}
        self.notes = list(notes)

    def __bool__(self) -> bool:
        return self.status in PROVED

    def __repr__(self) -> str:
        return f"<Result {self.status}{f', {len(self.answers)} answers' if self.variables else ''}>"

    @property
    def is_decided(self) -> bool:
        return self.status in PROVED or self.status in DISPROVED

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """The answers as a table would hold them: `"Ann"` is the cell `Ann`."""
        return [tuple([unquote(word, '"') for word in row]) for row in self.answers]


class UndecidedError(Exception):
    """A plain answer was asked for, and `result` has none."""

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result


def deadline_of(time_limit: float | None) -> Deadline:
    if time_limit is not None and not time_limit > 0:
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    return Deadline(time_limit)


def check_answer_limit(limit: int | None) -> None:
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise ValueError(f"the answer limit must be a positive whole number, not {limit!r}")


@contextmanager
def noting_failure(result: Result) -> Iterator[None]:
    """Turn a spent resource into the status, or into a note if there is a verdict already."""
    try:
        yield
    except tuple(FAILURES) as error:
        status = next(status for kind, status in FAILURES.items() if isinstance(error, kind))
        if result.is_decided:
            result.notes.append(f"The work after the verdict ended in {status}.")
        else:
            result.status = status


def record_verdict(result: Result, verdict: Verdict | None, wants_solution: bool, name: str) -> None:
    if verdict is None:
        return
    result.status = verdict.status
    result.statistics |= {"engine": verdict.entry.engine, **verdict.outcome.statistics}
    if wants_solution:
        from dbd.certify.solution import solution_text

        result.solution = solution_text(verdict, name)


def record_answers(
    result: Result, task: Task, question: Question, limit: int | None, frames: Iterable[Frames] | None = None
) -> None:
    result.variables = question.variables
    result.has_all_answers = result.status in DISPROVED
    if result.status == "Theorem":
        spelling = task.problem.signature.names.spelling
        answers = Answers(task, question, limit, frames)
        result.answers.extend(tuple(map(spelling, row)) for row in answers)
        result.has_all_answers = answers.ending is Ending.COMPLETE
        if answers.ending is Ending.CONTRADICTORY:
            result.status = "ContradictoryAxioms"
        if not result.has_all_answers:
            result.notes.append(f"{answers.ending.value.capitalize()}.")
