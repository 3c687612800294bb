"""First-order queries against a program, over one finite domain."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal
from dbd.datalog.program import Program
from dbd.datalog.translation import Translator
from dbd.datalog.views import NO_LIMIT, Planner
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, OneOf, Rows, negate
from dbd.logic.terms import EQUALITY, Symbol, Variable, numbered_variables
from dbd.logic.traversal import replace_atoms, substitute


class Query:
    """A formula, planned once, to be asked for many values of its inputs."""

    def __init__(
        self, planner: Planner, bodies: list[list[Goal]], inputs: Sequence[Variable], outputs: Sequence[Variable]
    ) -> None:
        self._answers = Relation(len(outputs))
        self._planner, self._heads = planner, [(self._answers, tuple(outputs))]
        self._long = [] if inputs else [body for body in bodies if len(body) > 2]
        self._plans = [planner.plan(body, inputs, self._heads) for body in bodies if inputs or len(body) <= 2]

    def _run(self, values: Sequence[int], limit: int) -> Relation:
        answers = self._answers
        answers.clear()
        answers.limit = limit
        for plan in self._plans:
            if not plan.run(values):
                return answers
        for body in self._long:
            if not self._planner.whole_join(body, self._heads)():
                break
        return answers

    def holds(self, values: Sequence[int] = ()) -> bool:
        return len(self._run(values, 1)) > 0

    def rows(self, values: Sequence[int] = (), limit: int | None = None) -> Rows:
        """The different values of the outputs that make the formula true, at most `limit` (at least 1) of them."""
        return self._run(values, NO_LIMIT if limit is None else min(limit, NO_LIMIT)).rows()


class Database:
    """The structure that a program defines on a domain. Every constant in a formula must be an element."""

    def __init__(self, program: Program, domain: Rows, deadline: Deadline) -> None:
        self.program = program
        self.domain = domain
        self.planner = Planner(domain, deadline)
        self.translator = Translator(program, self.planner)

    def query(self, formula: Formula, inputs: Sequence[Variable] = (), outputs: Sequence[Variable] = ()) -> Query:
        """Free variables that are neither inputs nor outputs are existential."""
        return Query(self.planner, self.translator.bodies(formula), inputs, outputs)

    def holds(self, sentence: Formula) -> bool:
        """ER-ENTAILEDP. A universal sentence is answered by looking for a counterexample."""
        return any(Query(self.planner, [body], (), ()).holds() for body in self.translator.bodies(sentence))

    def extension(self, predicate: Symbol) -> Formula:
        """When the predicate is true, as a formula in X0, X1, ... with tables in place of all predicates."""
        variables = numbered_variables(predicate.arity)
        if not variables:
            return TRUE if self.holds(Atom(predicate, ())) else FALSE
        if predicate in self.program.unfolded and not self.program.functions:
            head, body = self.program.definitions[predicate]
            return substitute(replace_atoms(body, self._as_tables), dict(zip(head, variables, strict=True)))
        view, positive = self.translator.predicate_view(predicate)
        view.fill()
        table = OneOf(variables, view.relation.rows()) if view.relation else FALSE
        return table if positive else negate(table)

    def _as_tables(self, atom: Atom) -> Formula:
        if atom.predicate == EQUALITY:
            return atom
        variables = numbered_variables(atom.predicate.arity)
        return substitute(self.extension(atom.predicate), dict(zip(variables, atom.arguments, strict=True)))
