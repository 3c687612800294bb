"""The last stage: report the answers as they are found."""

from __future__ import annotations

from functools import partial
from time import monotonic

from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.datalog._relation import Relation, replaced
from dbd.logic.arithmetic import CALENDAR
from dbd.logic.formulas import Atom, Rows, each_row
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.terms import variable_name, variable_sort
from dbd.logic.traversal import leaves
from dbd.pipeline.answers.certain import Answers
from dbd.pipeline.result import DISPROVED, PROVED, Ending, Recorder

if TYPE_CHECKING:
    from dbd.pipeline.subjects import Asked

SECONDS_A_PIECE = 0.02
MANY_CELLS = 1000
SECONDS_TO_CLOSE = 0.25  # stopping this early leaves time to say that the list was cut short


def list_answers(asked: Asked | None, status: str, limit: int | None, recorder: Recorder) -> None:
    recorder.open_answers(tuple([variable_name(variable) for variable in asked[0].variables]) if asked else ())
    if asked and status == "Theorem":
        recorder.close_answers(_report(asked, limit, recorder).value)
    elif asked and status in PROVED + DISPROVED:
        recorder.close_answers((Ending.CONTRADICTORY if status in PROVED else Ending.COMPLETE).value)


def _report(asked: Asked, limit: int | None, recorder: Recorder) -> Ending:
    question, task, frames = asked
    spelling, left = task.problem.signature.names.spelling, task.budget.remaining()
    answers, due = Answers(task, question, limit, frames), 0.0
    width = len(question.variables)
    rows: list[tuple[str, ...]] = []
    try:
        with task.budget.until(task.budget.deadline.earlier_by(min(SECONDS_TO_CLOSE, left / 4))):
            for block in map(partial(_with_dates, task, question), answers.blocks()):
                if len(block) >= MANY_CELLS:
                    recorder.answer(rows)
                    rows = []
                    spellings = {constant: spelling(constant) for constant in Relation(1, block).rows()}
                    recorder.answer_many(block.tobytes(), width, spellings)
                    continue
                rows += [tuple(map(spelling, row)) for row in each_row(block, width)]
                if monotonic() >= due:
                    recorder.answer(rows)
                    rows, due = [], monotonic() + SECONDS_A_PIECE
    finally:
        recorder.answer(rows)
    return answers.ending


def _with_dates(task: Task, question: Question, rows: Rows) -> Rows:
    """A variable is a date if it is declared so, or stands in a column of dates."""
    if not (typed := task.problem.numeric):
        return rows
    from dbd.analysis.sorts.sorting import Sorts

    names, width = typed.signature.names, len(question.variables)
    sorts, places = (
        Sorts(names, typed.declarations),
        {variable: variable_sort(variable) for variable in question.variables},
    )
    for atom in [leaf for leaf in leaves(question.body) if isinstance(leaf, Atom)]:
        pairs = zip(atom.arguments, sorts.arguments(atom.predicate), strict=True)
        places |= {str(term): sort for term, sort in pairs if term in places and sort in CALENDAR}
    for column, sort in enumerate(places.values()):
        if sort in CALENDAR:
            from dbd.formats.tptp.numerals import shown_as

            numerals = Relation(1, rows[column::width]).rows()
            rows = replaced(rows, width, column, {c: names.intern(shown_as(names.spelling(c), sort)) for c in numerals})
    return rows
