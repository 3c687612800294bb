"""Queries to axioms whose tables have changed since they were analysed.

The analysis of the axioms rests on their rows, but that of a problem with numbers does not: it reads only the
formulas. So a query is first put as one with numbers, over the tables and indexes that are there. Only one that
this cannot evaluate waits for a new analysis.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from dbd.analysis.definitions.conditions import biconditionals
from dbd.analysis.question import Question
from dbd.analysis.sorts.relativisation import relativise
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.datalog.numbers.stock import Least, Stock
from dbd.logic.arithmetic import numeral_sort
from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError
from dbd.logic.formulas import Exists, Formula, OneOf, Rows
from dbd.logic.hints import NamedTuple
from dbd.logic.problem import TableAxiom
from dbd.logic.terms import Variable
from dbd.logic.traversal import quantify
from dbd.pipeline.request import Request
from dbd.pipeline.theory.analysis import Analysis
from dbd.pipeline.theory.queries import Form, query_statement, question_in
from dbd.pipeline.theory.store import Store

MOST_PLANS = 200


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


class LivePlan:
    """A query with `inputs`, planned over the present tables. Raises UnboundError unless they alone settle it.

    If it `is_general`, any distinct objects may be the inputs.
    """

    def __init__(
        self,
        store: Store,
        form: Form,
        query: Formula,
        inputs: Sequence[Variable],
        is_question: bool,
        deadline: Deadline,
    ) -> None:
        problem = (branches := store.branches(deadline)).branch()
        assert problem.typed is not None
        problem.signature.predicates |= form.predicates
        problem.signature.functions |= form.functions
        problem.typed.conjectures = problem.conjectures = [query_statement(quantify(Exists, inputs, query))]
        if store.is_typed:
            relativise(problem, deadline)
        store.loaded.assume(problem, deadline)
        theories = branches.task(problem, deadline).numbers
        assert theories is not None
        theory, question = theories.computing, question_in(query) if is_question else Question((), query)
        body = theory.prepared(question.body)
        if theory.axioms or theory.constants.unknowns or not theory.is_known(body):
            raise UnboundError([])
        self.variables, self._is_exact, self._planner = question.variables, theory.is_exact, theory.database.planner
        self.is_general = not (theory.closures or theory.constants.has_plain)
        self._is_recursive, self._changes = theory.is_recursive, store.changes
        self._planner.keep_views()
        self._query = theory.database.query(body, inputs, question.variables)

    def follows(self, store: Store) -> bool:
        """Whether it is still of use, now that it has forgotten what it derived from earlier rows."""
        is_current = self._changes == store.changes or (not self._is_recursive and self._planner.forget())
        self._changes = store.changes
        return is_current

    def run(self, values: Sequence[int], limit: int | None, deadline: Deadline) -> tuple[str, Rows] | None:
        self._planner.clock.deadline = deadline
        rows = self._query.rows(values, limit) if self.variables else array("i")
        if not (rows or (not self.variables and self._query.holds(values))):
            return "CounterSatisfiable", rows
        return ("Theorem", rows) if self._is_exact else None


class Evaluated(NamedTuple):
    status: str
    variables: tuple[Variable, ...]
    rows: Rows


def evaluated(store: Store, form: Form, spellings: list[str], request: Request, deadline: Deadline) -> Evaluated | None:
    """It finds one more answer than the limit, if there is one."""
    is_plain = not store.is_typed and all(spelling[0] == '"' for spelling in spellings)
    plans = store.branches(deadline).plans
    plan = plans.pop(form, None) if is_plain else None
    plan = plan if plan and plan.follows(store) else None
    if not plan and (any(map(numeral_sort, spellings)) or not store.may_stay_changed()):  # here they would be numbers
        return None
    values = list(map(store.loaded.problem.signature.names.intern, spellings))
    try:
        if is_plain and not plan:
            plan = LivePlan(store, form, form.formula, form.inputs, request.wants_answers, deadline)
        if not (is_kept := bool(plan and plan.is_general)) or not plan:
            plan, values = LivePlan(store, form, form.instance(values), (), request.wants_answers, deadline), []
        found = plan.run(values, request.answer_limit and request.answer_limit + 1, deadline)
    except (ProblemError, UnboundError, UnspecifiedError):
        return None
    if is_kept and len(plans) < MOST_PLANS:
        plans[form] = plan
    return found and Evaluated(found[0], plan.variables, found[1])
