"""Answers as SZS lines."""

from __future__ import annotations

from collections.abc import Iterator
from time import monotonic

from dbd.answers.certain import Answers, Ending
from dbd.answers.inquiry import limited
from dbd.answers.question import Question
from dbd.deadline import Deadline
from dbd.outcome import Finding
from dbd.prover.turns import Verdict

SECONDS_A_PIECE = 0.02
SECONDS_TO_CLOSE = 0.25  # stopping this early leaves time to say that the list was cut short


def answer_text(verdict: Verdict, question: Question, limit: int | None, name: str) -> Iterator[str]:
    """A line for each answer and a comment on their number, in pieces to print as they come."""
    if verdict.outcome.finding is not Finding.REFUTED:
        is_false = verdict.outcome.finding is Finding.SATISFIED
        yield _closing_comment(question, 0, Ending.COMPLETE if is_false else Ending.CONTRADICTORY)
        return
    task = verdict.task
    spelling, left = task.problem.signature.names.spelling, task.final_deadline.remaining()
    lines: list[str] = []
    count, due = 0, 0.0
    with limited(task, Deadline(left - min(SECONDS_TO_CLOSE, left / 4))):
        answers = Answers(task, question, limit)
        for row in answers:
            count += 1
            lines.append(f"% SZS answers Tuple [[{','.join(map(spelling, row))}]|_] for {name}\n")
            if monotonic() >= due:
                yield "".join(lines)
                lines, due = [], monotonic() + SECONDS_A_PIECE
    yield "".join(lines) + _closing_comment(question, count, answers.ending)


def _closing_comment(question: Question, count: int, ending: Ending) -> str:
    listed = f"{count} answer{'' if count == 1 else 's'} for [{','.join(question.variables)}]"
    if not count and ending is Ending.COMPLETE:
        return f"% {listed}; no one tuple of constants makes the conjecture a theorem.\n"
    return f"% {listed}; {ending.value}.\n"
