"""A complete theory as its author wrote it: rows with their places, views, and the rules of recursive predicates."""

from __future__ import annotations

from array import array
from itertools import chain
from typing import NamedTuple

from dbd.analysis.assumptions.completion import Completion
from dbd.analysis.assumptions.rules import Reading, Rule
from dbd.analysis.definitions.theory import CompleteTheory, Inductive
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.datalog.strata import strong_components
from dbd.evidence.explain.chains import Recursion
from dbd.logic.formulas import Atom, Exists, Formula, Row, conjoin, disjoin, equation, negate, table_of
from dbd.logic.problem import Facts, Statement, TableAxiom
from dbd.logic.terms import Symbol, numbered_variables
from dbd.logic.traversal import Vocabulary, free_variables, quantify, substitute


class Change(NamedTuple):
    predicate: Symbol
    row: Row
    is_added: bool


class World:
    """`rules` has those of each predicate that has any, and `components` those that are recursive together."""

    def __init__(self, theory: CompleteTheory, database: Database) -> None:
        self.theory = theory
        self.definitions = theory.definitions
        self.database = database
        self.rules: dict[Symbol, list[Rule]] = {}
        self.facts: dict[Symbol, list[Facts]] = {}
        for predicate, definition in theory.definitions.items():
            sources = [sentence.source for sentence in definition.sentences]
            self.facts[predicate] = [s for s in sources if isinstance(s, Facts) and isinstance(s.pattern, Atom)]
            for source in sources:
                if isinstance(source, Completion):
                    self.rules[predicate], self.facts[predicate] = source.rules, source.facts
                elif isinstance(definition, Inductive) and isinstance(source, Statement):
                    own = [rule for rule in Reading(source).rules if rule.head.predicate == predicate]
                    self.rules.setdefault(predicate, []).extend(own)
        needs = {p: list(Vocabulary(rule.body for rule in rules).predicates) for p, rules in self.rules.items()}
        groups = (g for g in strong_components(needs) if len(g) > 1 or g[0] in needs.get(g[0], ()))
        self.components = {predicate: group for group in groups for predicate in group}

    def is_table(self, predicate: Symbol) -> bool:
        definition = self.definitions[predicate]
        is_derived = self.rules.get(predicate) or isinstance(definition, Inductive)
        return not is_derived and (
            self._table_axiom(predicate) is not None or not Vocabulary([definition.sufficient]).predicates
        )

    def body(self, atom: Atom) -> Formula:
        """When a ground atom follows by its rules, or by its definition."""
        if not self.rules.get(atom.predicate):
            definition = self.definitions[atom.predicate]
            return substitute(definition.sufficient, dict(zip(definition.variables, atom.arguments, strict=True)))
        cases = []
        for rule in self.rules[atom.predicate]:
            pairs = list(zip(rule.head.arguments, atom.arguments, strict=True))
            values = {variable: term for variable, term in reversed(pairs) if isinstance(variable, str)}
            matches = [equation(*pair) for pair in pairs if values.get(str(pair[0])) != pair[1]]
            case = substitute(conjoin([*matches, rule.body]), values)
            cases.append(quantify(Exists, free_variables(case), case))
        return disjoin(cases)

    def _table_axiom(self, predicate: Symbol) -> TableAxiom | None:
        sources = (s.source.written for s in self.definitions[predicate].sentences if isinstance(s.source, Statement))
        return next((source for source in sources if isinstance(source, TableAxiom)), None)

    def origin(self, predicate: Symbol, row: Row) -> Statement | None:
        """Where a true tuple is written, if it is."""
        if table := self._table_axiom(predicate):
            return table.row(row)
        for facts in self.facts[predicate]:
            if (position := facts.find(row)) is not None:
                return facts.origin(position)
        sources = [s.source for s in self.definitions[predicate].sentences if isinstance(s.source, Statement)]
        return sources[0] if self.is_table(predicate) and len(sources) == 1 and sources[0].path else None

    def recursion(self, predicate: Symbol, database: Database | None = None) -> Recursion:
        """Raises InappropriateError unless the rules are monotone."""
        group = self.components[predicate]
        facts = {p: array("i", chain.from_iterable(block.rows for block in self.facts[p])) for p in group}
        return Recursion([rule for p in group for rule in self.rules[p]], facts, database or self.database)

    def changed(self, changes: frozenset[Change], sentences: list[Formula]) -> Database:
        """With other rows in its tables, and only the predicates that the sentences need."""
        program = Program()
        program.functions, program.tables = self.theory.program.functions, dict(self.theory.program.tables)
        database = Database(program, self.database.domain, self.database.planner.clock.deadline)

        def define(predicate: Symbol) -> None:
            definition, group = self.definitions[predicate], self.components.get(predicate, [])
            bodies = [rule.body for other in group for rule in self.rules[other]] or [definition.sufficient]
            for other in Vocabulary(bodies).predicates:
                if other not in program.definitions and other not in group:
                    define(other)
            if group:
                for other, body in self.recursion(predicate, database).tables().items():
                    program.define(other, numbered_variables(other.arity), body)
                return
            own = [change for change in changes if change.predicate == predicate]
            added, removed = ([c.row for c in own if c.is_added == value] for value in (True, False))
            body = conjoin([definition.sufficient, negate(table_of(definition.variables, removed))])
            program.define(predicate, definition.variables, disjoin([body, table_of(definition.variables, added)]))

        for predicate in Vocabulary(sentences).predicates:
            if predicate not in program.definitions:
                define(predicate)
        return database
