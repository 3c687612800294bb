"""Queries to axioms whose tables have changed since they were analysed.

The analysis of the axioms rests on their rows, but that of a problem with numbers does not: it reads only the
formulas. So a query is first put as one with numbers, over the tables and indexes that are there. Only one that
this cannot evaluate waits for a new analysis.
"""

from __future__ import annotations

from dbd.analysis.definitions.conditions import biconditionals
from dbd.analysis.sorts.relativisation import relativise
from dbd.analysis.task import Task
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.datalog.numbers.stock import Least, Stock
from dbd.engines.evaluation.numbers import evaluate_numbers
from dbd.engines.outcome import Finding
from dbd.logic.arithmetic import numeral_sort
from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError
from dbd.logic.formulas import OneOf
from dbd.logic.problem import TableAxiom
from dbd.pipeline.theory.analysis import Analysis
from dbd.pipeline.theory.queries import Form, query_statement, question_in
from dbd.pipeline.theory.store import Store


def stock_of(analysis: Analysis) -> Stock:
    """With the indexes that its queries have made, and the recursive predicates that were completed."""
    problem = analysis.task.problem
    stock = Stock(problem.signature.names)
    stock.tables.update(analysis.tables())
    for axiom in problem.axioms:
        if axiom.path is None and not isinstance(axiom, TableAxiom):
            for predicate, variables, body in biconditionals(axiom.formula):
                if isinstance(body, OneOf) and body.arguments == variables:
                    stock.least[predicate] = Least(body.rows[:], ())
    return stock


def evaluated(
    store: Store, form: Form, spellings: list[str], has_answers: bool, deadline: Deadline
) -> tuple[str, Task] | None:
    """The status, and a task that can list the answers if the query `has_answers`."""
    if any(map(numeral_sort, spellings)):  # here they would be numbers
        return None
    problem = store.branch(deadline)
    typed, signature = problem.typed, problem.signature
    assert typed is not None
    signature.predicates |= form.predicates
    signature.functions |= form.functions
    query = form.instance([signature.names.intern(spelling) for spelling in spellings])
    typed.conjectures = problem.conjectures = [query_statement(query)]
    try:
        if store.is_typed:
            relativise(problem, deadline)
        store.loaded.assume(problem, deadline)
        task = store.number_task(problem, deadline)
        assert task.numbers
        if (finding := evaluate_numbers(task, task.numbers).finding) not in (Finding.REFUTED, Finding.SATISFIED):
            return None
        theory = task.numbers.computing
        if theory.axioms or theory.constants.unknowns:
            return None
        if has_answers and finding is Finding.REFUTED:
            question = question_in(query)
            body = theory.prepared(question.body)
            if not theory.is_known(body) or theory.graphs or theory.database.obstacle(body, (), question.variables):
                return None
    except (ProblemError, UnboundError, UnspecifiedError):
        return None
    return "Theorem" if finding is Finding.REFUTED else "CounterSatisfiable", task
