"""What a problem asks for."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.analysis.task import Task
from dbd.logic.errors import InputError
from dbd.logic.formulas import Exists, Formula, Row, conjoin
from dbd.logic.problem import Problem, Statement, statement_of
from dbd.logic.terms import Constant, Variable, variable_name
from dbd.logic.traversal import fresh_variable, substitute
from dbd.logic.words import double_quoted, quote


class Question:
    """Which values of `variables` make `body` a theorem. `body` has no other free variable."""

    __slots__ = ("body", "variables")

    def __init__(self, variables: tuple[Variable, ...], body: Formula) -> None:
        self.variables = variables
        self.body = body

    def instance(self, row: Row) -> Formula:
        return substitute(self.body, dict(zip(self.variables, row, strict=True)))


def question_of(conjectures: Sequence[Statement], every_role: bool) -> Question | None:
    """The conjunction of the conjectures, asking for the variables of the outermost `?` of each question."""
    variables: list[Variable] = []
    bodies = []
    for conjecture in conjectures:
        body = conjecture.formula
        if isinstance(body, Exists) and (every_role or conjecture.role == "question"):
            renaming = {}
            for variable in dict.fromkeys(body.variables):
                renaming[variable] = fresh_variable(variable, variables)
                variables.append(renaming[variable])
            body = substitute(body.body, renaming)
        bodies.append(body)
    return Question(tuple(variables), conjoin(bodies)) if variables else None


def with_answer(problem: Problem, cells: Sequence[str]) -> Statement:
    """The conjecture that the cells, or the constants of those names, answer the problem's question."""
    question, names = question_of(problem.conjectures, True), problem.signature.names
    if question is None or len(question.variables) != len(cells):
        wanted = ", ".join(map(variable_name, question.variables)) if question else "none"
        raise InputError("--answer", 0, 0, f"give one for each variable of the question, which has {wanted}")
    row = []
    for cell in cells:
        found = [
            constant for word in (double_quoted(cell), quote(cell), cell) if (constant := names.find(word)) is not None
        ]
        if not found and problem.typed:
            raise InputError("--answer", 0, 0, f"{cell} is nowhere in the problem, so it has no type")
        row.append(found[0] if found else names.intern(double_quoted(cell)))
    return problem.conjectures[0].saying(question.instance(tuple(row)))


def invented_constants(task: Task) -> set[Constant]:
    """Those that the input does not have: the reader's own, and what closing the domain gave to sorts without any."""
    spelling, last = task.problem.signature.names.spelling, task.domain_axioms.constant_count - 1
    invented: set[Constant] = set()
    while task.domain_axioms.closure and last >= 0 and spelling(last).startswith("sK"):
        invented.add(Constant(last))
        last -= 1
    for sentence in (*task.sentences, *task.goals) if invented else ():
        source, vocabulary = sentence.source, sentence.vocabulary
        if statement_of(source).path is not None:
            invented.difference_update(vocabulary.constants, *(table.rows for table in vocabulary.tables))
    return invented | task.problem.signature.introduced
