"""Refutations by ground steps, read back from the order in which a second run derives its facts."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain

from dbd.analysis.clausify.clause import Clause, Literal, clause_sentence
from dbd.datalog.database import Query
from dbd.datalog.goals import Argument, Goal
from dbd.engines.local.restriction import FlatRule, Restriction
from dbd.engines.local.rules import ABSURD
from dbd.logic.derivation import Step
from dbd.logic.formulas import FALSE, Atom, Row, each_row
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import EQUALITY, Constant, Symbol, numbered_variables, substitute_terms, term_variables

_Fact: TypeAlias = tuple[Symbol, Row]
_Reason: TypeAlias = tuple[FlatRule, dict[Argument, Constant], list[_Fact]]
"""A rule, the values of its variables, and its premises."""


class Refutation:
    """`restriction` is timed, and has derived ABSURD from the `given` facts."""

    def __init__(self, restriction: Restriction, given: Mapping[Atom, Clause | None]) -> None:
        self._restriction = restriction
        self._given = {(atom.predicate, restriction.row_of(atom)): clause for atom, clause in given.items()}
        self._queries: dict[int, Query] = {}
        self._by_head: dict[tuple[Symbol, tuple[Argument, ...] | None], list[FlatRule]] = {}
        for flat in restriction.flat_rules:
            row = None if term_variables(flat.conclusion) else flat.conclusion
            self._by_head.setdefault((flat.rule.head.predicate, row), []).append(flat)

    def last_step(self) -> Step:
        goal: _Fact = ABSURD.predicate, ()
        reasons: dict[_Fact, _Reason] = {}
        steps: dict[_Fact, Step] = {}
        pending = [goal]
        while pending:
            fact = pending.pop()
            if clause := self._given.get(fact):
                steps[fact] = clause.step
            elif fact not in self._given and fact not in reasons and not _is_identity(fact):
                reasons[fact] = min(self._reasons(fact), key=lambda reason: sum(map(self._time, reason[2])))
                pending += reasons[fact][2]
        for fact in sorted(reasons, key=self._time):
            flat, values, premises = reasons[fact]
            parents = [*self._instance(flat, values), *[steps[p] for p in dict.fromkeys(premises) if p in steps]]
            atom = Atom(fact[0], tuple([self._restriction.terms[number] for number in fact[1]]))
            rule = "modus_ponens" if flat.rule.clause else "contradiction" if fact == goal else "equality"
            steps[fact] = Step(FALSE if fact == goal else atom, rule, tuple(parents))
        return steps[goal]

    def _time(self, fact: _Fact) -> int:
        return -1 if fact in self._given else self._restriction.time_of(*fact)

    def _reasons(self, fact: _Fact) -> Iterator[_Reason]:
        """The instances of rules that give the fact from earlier ones."""
        self._restriction.planner.clock.deadline.check()
        time = self._time(fact)
        for flat in chain(self._by_head.get(fact, ()), self._by_head.get((fact[0], None), ())):
            for values in self._solutions(flat, fact[1]):
                premises = [
                    (atom.predicate, tuple([values[a] if isinstance(a, str) else a for a in arguments]))
                    for atom, arguments in zip(flat.rule.body, flat.premises, strict=True)
                ]
                if all(self._time(premise) < time for premise in premises):
                    yield flat, values, premises

    def _solutions(self, flat: FlatRule, row: Row) -> list[dict[Argument, Constant]]:
        variables = list({variable: None for goal in flat.goals for variable in goal.variables})
        if id(flat) not in self._queries:
            inputs = numbered_variables(len(row), "Head'")
            goals = flat.goals + [Goal(None, pair) for pair in zip(inputs, flat.conclusion, strict=True)]
            self._queries[id(flat)] = Query(self._restriction.planner, [goals], inputs, variables)
        query = self._queries[id(flat)]
        if not variables:
            return [{}] if query.holds(row) else []
        return [dict(zip(variables, values, strict=True)) for values in each_row(query.rows(row), len(variables))]

    def _instance(self, flat: FlatRule, values: dict[Argument, Constant]) -> list[Step]:
        clause = flat.rule.clause
        if clause is None:
            return []
        terms = {variable: self._restriction.terms[values[variable]] for variable in term_variables(flat.rule.terms)}
        if not terms:
            return [clause.step]
        literals = [Literal(sign, symbol, substitute_terms(row, terms)) for sign, symbol, row in clause.literals]
        return [Step(clause_sentence(literals), "instantiate", (clause.step,))]


def _is_identity(fact: _Fact) -> bool:
    return fact[0] == EQUALITY and fact[1][0] == fact[1][1]
