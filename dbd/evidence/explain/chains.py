"""Shortest derivations of recursive facts. The rules run round by round, so a row's rank is its distance."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dbd.analysis.assumptions.fixpoint import is_transitivity
from dbd.analysis.assumptions.rules import Rule, alternatives, refusal
from dbd.datalog._relation import Relation
from dbd.datalog.backtrace import Instances, row_under
from dbd.datalog.database import Database
from dbd.datalog.fixpoint import Fixpoint
from dbd.datalog.goals import Argument, Goal, Head, Source
from dbd.datalog.journal import Journal
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, OneOf, Row, Rows, conjoin, equation
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Statement
from dbd.logic.terms import Application, Symbol, numbered_variables
from dbd.logic.traversal import free_variables, substitute


class _Clause(NamedTuple):
    head: Atom
    parts: list[Formula]
    statement: Statement | None


class Chain(NamedTuple):
    """`links` are the conditions that are not recursive, and the facts that were given, in the order of the chain."""

    links: list[Formula]
    rules: list[Statement]


def _step_of(predicate: Symbol) -> Symbol:
    return Symbol(f"step of {predicate.name}", predicate.arity)


class Recursion:
    """The rules and the `facts` of predicates that are recursive together. The database has all that they read.

    A transitive predicate grows a step at a time: its shallowest derivation would not be its shortest.
    """

    def __init__(self, rules: list[Rule], facts: dict[Symbol, Rows], database: Database) -> None:
        self._database = database
        self._predicates = list(facts)
        transitive = {rule.head.predicate: rule.statement for rule in rules if is_transitivity(rule)}
        self._facts = {_step_of(p) if p in transitive else p: rows for p, rows in facts.items()}
        self._own = {*facts, *self._facts}
        self._clauses: list[_Clause] = []
        for predicate, statement in transitive.items():
            step = _step_of(predicate)
            self._clauses.append(_Clause(Atom(predicate, ("X", "Y")), [Atom(step, ("X", "Y"))], None))
            self._clauses.append(
                _Clause(Atom(predicate, ("X", "Z")), [Atom(predicate, ("X", "Y")), Atom(step, ("Y", "Z"))], statement)
            )
        for rule in [rule for rule in rules if not is_transitivity(rule)]:
            head, taken = rule.head, {*free_variables(rule.body), *free_variables(rule.head)}
            own = Atom(_step_of(head.predicate), head.arguments) if head.predicate in transitive else head
            for parts in alternatives(negation_normal_form(rule.body), taken, facts, rule):
                atoms = [own, *(part for part in parts if isinstance(part, Atom) and part.predicate in facts)]
                if any(isinstance(term, Application) for atom in atoms for term in atom.arguments):
                    raise refusal(head.predicate, rule.statement, "an argument is a function's value")
                is_symmetry = (
                    own is not head
                    and parts == [Atom(head.predicate, head.arguments[::-1])]
                    and len(free_variables(head)) == 2
                )
                self._clauses.append(
                    _Clause(own, [Atom(own.predicate, head.arguments[::-1])] if is_symmetry else parts, rule.statement)
                )

    def _reads(self, clause: _Clause) -> list[Atom]:
        return [part for part in clause.parts if isinstance(part, Atom) and part.predicate in self._own]

    def _is_passed_on(self, predicate: Symbol, place: int) -> bool:
        """Whether a fact is derived only from facts with the same argument there."""
        return all(
            clause.head.predicate == predicate and clause.head.arguments[place] == atom.arguments[place]
            for clause in self._clauses
            for atom in self._reads(clause)
            if atom.predicate == predicate
        )

    def _run(
        self, goal: Atom | None, journal: Journal
    ) -> tuple[dict[Symbol, Relation], list[tuple[_Clause, Instances]]]:
        database, relations = self._database, {p: Relation(p.arity, self._facts.get(p)) for p in self._own}
        fixpoint, sources = (
            Fixpoint(database.planner, journal),
            {p: Source(r, grows=True) for p, r in relations.items()},
        )
        fixed = [at for at in range(goal.predicate.arity) if self._is_passed_on(goal.predicate, at)] if goal else []
        instances, reached = [], Relation(0)
        journal.note(relations.values())
        for clause in self._clauses:
            reads, head = self._reads(clause), (relations[clause.head.predicate], _arguments(clause.head))
            others = [part for part in clause.parts if part not in reads]
            if goal and clause.head.predicate == goal.predicate:
                others += [equation(clause.head.arguments[at], goal.arguments[at]) for at in fixed]
            goals = database.translator.goals(conjoin(others))
            fixpoint.add_rule([head], [*(Goal(sources[atom.predicate], _arguments(atom)) for atom in reads), *goals])
            read: list[Head] = [(relations[atom.predicate], _arguments(atom)) for atom in reads]
            instances.append((clause, Instances(head, read, goals, database.planner, journal)))
        if goal:
            fixpoint.add_rule([(reached, ())], [Goal(sources[goal.predicate], _arguments(goal))])
        fixpoint.run(reached)
        journal.note(relations.values())
        return relations, sorted(instances, key=lambda pair: len(pair[1].reads))

    def tables(self) -> dict[Symbol, Formula]:
        relations = self._run(None, Journal())[0]
        tables = {
            p: OneOf(numbered_variables(p.arity), relations[p].rows()) if p.arity else TRUE for p in self._predicates
        }
        return {predicate: table if relations[predicate] else FALSE for predicate, table in tables.items()}

    def chain(self, goal: Atom) -> Chain | None:
        """None if the rules do not derive it."""
        relations, instances = self._run(goal, Journal())
        if row_under(_arguments(goal), {}) not in relations[goal.predicate]:
            return None
        given = {p: Relation(p.arity, rows) for p, rows in self._facts.items()}
        links, rules, pending = dict[Formula, None](), dict[Statement, None](), list[Formula]([goal])
        seen: set[Formula] = set()
        while pending:
            if not isinstance(part := pending.pop(), Atom) or part.predicate not in self._own:
                links[part] = None
            elif (row := row_under(_arguments(part), {})) in given.get(part.predicate, ()):
                stated = next(p for p in self._predicates if part.predicate in (p, _step_of(p)))
                links[Atom(stated, row)] = None
            elif part not in seen:
                seen.add(part)
                clause, parts = next(self._ways(instances, part.predicate, row))
                rules |= {clause.statement: None} if clause.statement else {}
                pending += reversed(parts)
        return Chain(list(links), list(rules))

    def _ways(
        self, instances: list[tuple[_Clause, Instances]], predicate: Symbol, row: Row
    ) -> Iterator[tuple[_Clause, list[Formula]]]:
        for clause, own in instances:
            wanted = free_variables(conjoin(clause.parts))
            if clause.head.predicate == predicate and (values := own.earliest(row, wanted)) is not None:
                yield clause, [substitute(part, values) for part in clause.parts]


def _arguments(atom: Atom) -> tuple[Argument, ...]:
    return tuple([term for term in atom.arguments if not isinstance(term, Application)])
