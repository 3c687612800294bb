"""Derive that a query has no answers but those that the database finds.

    ![Y]: (g(Y) => (Y = b | Y = c))      ~F(b)      ~F(c)
    -----------------------------------------------------
                    ![Y]: ~(g(Y) & F(Y))

The guard g is the conjunct with the fewest tuples, and its extension is itself such a lemma, about the body of its
definition. Only a variable that nothing guards takes a case for each name of the closure.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from itertools import chain
from math import inf

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.datalog.database import Database, Query
from dbd.evidence.certify.grounds import Grounds
from dbd.evidence.certify.queries import Goal, alternatives, bound_by_equation, components, opened, parts_of
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import (
    FALSE,
    Atom,
    Formula,
    Iff,
    Implies,
    Not,
    OneOf,
    Or,
    Row,
    conjoin,
    each_row,
    negate,
)
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.rows import Positions
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, Variable, numbered_variables
from dbd.logic.traversal import free_variables, substitute, universal_closure, with_arguments

MOST_CASES = 16  # in one step; more are first gathered in lemmas of this many
MOST_ANSWERS = 2000  # of one query, if the queries are limited


class TooLongError(Exception):
    """There were more than `most_queries`."""


class CaseAnalysis:
    """`prove` gives the reasons for a true sentence. `database` is the frame in which answers are looked up."""

    def __init__(self, theory: CompleteTheory, grounds: Grounds, prove: Callable[[Formula], list[Step]]) -> None:
        self.database = theory.database
        self._theory = theory
        self._grounds = grounds
        self._prove = prove
        self._known: dict[Formula, Step] = {}
        self._unfolding: set[Symbol] = set()  # a predicate cannot guard the proof of its own extension
        self._lookups: dict[tuple[Database, object, tuple[Term, ...], bool], Query] = {}
        self._tables: dict[int, Positions] = {}
        self.queries, self.most_queries = 0, inf

    def _count(self, queries: int) -> None:
        self.queries += queries
        if self.queries > self.most_queries:
            raise TooLongError

    def is_valid(self, sentence: Formula) -> bool:
        leaf = sentence.body if isinstance(sentence, Not) else sentence
        if isinstance(leaf, Atom) and self._theory.is_complete_for(leaf.predicate) and _is_flat(leaf):
            return bool(self._answers(sentence, ()))
        return self._theory.is_valid(sentence)

    def lists(self, table: OneOf, row: tuple[Term, ...]) -> bool:
        if id(table.rows) not in self._tables:
            self._tables[id(table.rows)] = Positions(table.rows, len(table.arguments))
        cells = [cell for cell in row if isinstance(cell, int)]
        return len(cells) == len(row) and self._tables[id(table.rows)].of(cells) is not None

    def mismatches(self, table: OneOf) -> list[Step]:
        """The differences that rule out the rows at odds with the table's arguments, which are names or variables."""
        if self._grounds.names_are_objects:
            return []
        self._count(len(table.rows) // len(table.arguments) // 4)
        pairs: dict[tuple[Constant, Constant], None] = {}
        for row in each_row(table.rows, len(table.arguments)):
            values: dict[Term, Term] = {}
            for argument, constant in zip(table.arguments, row, strict=True):
                expected = values.setdefault(argument, constant) if isinstance(argument, str) else argument
                if isinstance(expected, int) and expected != constant:
                    pairs[expected, constant] = None
                    break
        return [step for pair in pairs for step in self._grounds.difference(*pair)]

    def reasons(self, query: Formula, head: tuple[Variable, ...]) -> list[Step]:
        """Steps which show that the query, in negation normal form, holds only of its answers for `head`."""
        goal = opened(parts_of(query), head)
        if any(map(self._is_absurd, goal)) or any(negate(part) in goal for part in goal):
            return []
        if binding := bound_by_equation(goal, head):
            return self._case(goal, head, binding)
        if len(goal) == 1 and isinstance(goal[0], (Or, Iff)):
            return self._split(goal, head, goal[0])
        if guard := self._best_guard(goal):
            variables = free_variables(guard)
            rest = [part for part in goal if part is not guard]
            rows = self._answers(guard, variables)
            return self._extension(guard, rows) + self._each_row(rest, head, variables, rows)
        return self._unguarded(goal, head)

    def _unguarded(self, goal: Goal, head: tuple[Variable, ...]) -> list[Step]:
        choices = [part for part in goal if isinstance(part, (Or, Iff)) and free_variables(part)]
        for choice in choices:
            if self._theory.program.guards(choice).if_true:
                return self._split(goal, head, choice)
        if closure := self._grounds.closure:
            variables = min(filter(None, map(free_variables, goal)), key=len, default=head)[:1]
            return [closure, *self._each_row(goal, head, variables, list(each_row(self._theory.names, 1)))]
        if choices:
            return self._split(goal, head, choices[0])
        for part in goal:
            if (atom := self._defined_atom(part)) and free_variables(atom):
                condition, steps = self._necessary(part, atom)
                return steps + self._unfolded(atom, conjoin([condition, *(p for p in goal if p is not part)]), head)
        raise UnderivableError

    def _split(self, goal: Goal, head: tuple[Variable, ...], choice: Formula) -> list[Step]:
        rest = [part for part in goal if part is not choice]
        return [step for option in alternatives(choice) for step in self._lemma(conjoin([option, *rest]), head)]

    def _each_row(
        self, goal: Goal, head: tuple[Variable, ...], variables: tuple[Variable, ...], rows: list[Row]
    ) -> list[Step]:
        if not goal and set(head) == set(variables):
            return []
        if self.queries + len(rows) > self.most_queries:
            raise TooLongError
        if len(rows) <= MOST_CASES:
            return [step for row in rows for step in self._case(goal, head, dict(zip(variables, row, strict=True)))]
        steps = []
        for start in range(0, len(rows), MOST_CASES):
            some = rows[start : start + MOST_CASES]
            parents = self._each_row(goal, head, variables, some)
            query = conjoin([_table(variables, some), *goal])
            answers = self._answers(query, head)
            if parents and answers != [()]:
                steps.append(Step(_claim(query, head, answers), "cases", tuple(parents)))
        return steps

    def _case(self, goal: Goal, head: tuple[Variable, ...], values: dict[Variable, Term]) -> list[Step]:
        instance = negation_normal_form(substitute(conjoin(goal), values))
        return self._lemma(instance, tuple([variable for variable in head if variable not in values]))

    def _lemma(self, query: Formula, head: tuple[Variable, ...]) -> list[Step]:
        """Like `reasons`, but with all reasoning about quantifiers in a step of its own."""
        goal = parts_of(query)
        if any(map(self._is_absurd, goal)):
            return []
        answers = self._answers(query, head)
        if answers == [()]:
            return []
        if answers:
            groups = [group for group in components(goal) if not set(head).isdisjoint(free_variables(group))]
            query = conjoin(groups)
        else:
            query, head = self._failing_component(goal), ()
            if not free_variables(query):
                return self._prove(negation_normal_form(query, False))
        if head and self._defined_atom(query) and self._is_guard(query) and set(head) == set(free_variables(query)):
            return self._extension(query, self._answers(query, free_variables(query)))
        claim = _claim(query, head, answers)
        if claim not in self._known:
            self._known[claim] = Step(claim, "cases", tuple(self.reasons(query, head)))
        return [self._known[claim]]

    def _failing_component(self, goal: Goal) -> Formula:
        groups = components(goal)
        for group in groups:
            if len(groups) == 1 or self.is_valid(universal_closure(negate(group))):
                return group
        raise UnderivableError

    def _extension(self, guard: Formula, rows: list[Row]) -> list[Step]:
        """Why a guard holds of no other rows."""
        if isinstance(guard, OneOf):
            return self.mismatches(guard)
        variables = free_variables(guard)
        standard = numbered_variables(len(variables), "Y")
        guard = substitute(guard, dict(zip(variables, standard, strict=True)))
        claim = _claim(guard, standard, rows)
        if claim not in self._known:
            atom = self._defined_atom(guard)
            assert atom
            condition, steps = self._necessary(guard, atom)
            self._known[claim] = Step(claim, "extension", (*steps, *self._unfolded(atom, condition, standard)))
        return [self._known[claim]]

    def _unfolded(self, atom: Atom, query: Formula, head: tuple[Variable, ...]) -> list[Step]:
        if self._grounds.support(atom.predicate, True).is_biconditional:
            return self.reasons(query, head) if isinstance(query, OneOf) else self._lemma(query, head)
        self._unfolding.add(atom.predicate)
        try:
            return self._lemma(query, head)
        finally:
            self._unfolding.remove(atom.predicate)

    def _necessary(self, literal: Formula, atom: Atom) -> tuple[Formula, list[Step]]:
        """A formula that is equivalent to the literal in the theory, and the steps by which the literal implies it."""
        support = self._grounds.support(atom.predicate, literal is not atom)
        parts = [rule.condition_for(atom.arguments, False) for rule in support.rules]
        return conjoin(parts if support.is_biconditional else [*parts, literal]), [rule.step for rule in support.rules]

    def _defined_atom(self, literal: Formula) -> Atom | None:
        atom = literal.body if isinstance(literal, Not) else literal
        is_defined = isinstance(atom, Atom) and atom.predicate != EQUALITY and atom.predicate not in self._unfolding
        return atom if is_defined and isinstance(atom, Atom) else None

    def _is_guard(self, part: Formula) -> bool:
        leaf = part if isinstance(part, OneOf) else self._defined_atom(part)
        variables = free_variables(part)
        return bool(
            leaf and variables and _is_flat(leaf) and self._theory.program.guards(part).confines(variables, True)
        )

    def _best_guard(self, goal: Goal) -> Formula | None:
        guards = list(filter(self._is_guard, goal))
        if len(guards) < 2:
            return guards[0] if guards else None
        limit = MOST_CASES
        while True:
            sizes = [len(self._answers(guard, free_variables(guard), limit)) for guard in guards]
            if min(sizes) < limit:
                return guards[sizes.index(min(sizes))]
            limit *= 8

    def _is_absurd(self, part: Formula) -> bool:
        if isinstance(part, Not) and isinstance(part.body, OneOf):
            return self.lists(part.body, part.body.arguments)
        return part == FALSE

    def _answers(self, query: Formula, head: tuple[Variable, ...], limit: int | None = None) -> list[Row]:
        """The values of `head` for which the query holds; without a head, one empty row if it can hold."""
        self._count(1)
        planned, inputs = self._planned(query, head)
        if not head:
            return [()] if planned.holds(inputs) else []
        most = None if self.most_queries == inf else MOST_ANSWERS
        rows = planned.rows(inputs, min(filter(None, [limit, most]), default=None))
        if len(rows) // len(head) == most:
            raise TooLongError
        if self.database is not self._theory.database and not all(map(self._theory.is_name, rows)):
            raise UnderivableError
        return sorted(each_row(rows, len(head)))

    def _planned(self, query: Formula, head: tuple[Variable, ...]) -> tuple[Query, list[int]]:
        """The plan of a literal is kept, with its names as inputs: most questions are about one literal."""
        leaf = query.body if isinstance(query, Not) else query
        if not isinstance(leaf, (Atom, OneOf)) or not _is_flat(leaf):
            return self.database.query(query, (), head), []
        inputs = {f"In'{place}": name for place, name in enumerate(leaf.arguments) if isinstance(name, int)}
        arguments = tuple([f"In'{place}" if isinstance(a, int) else a for place, a in enumerate(leaf.arguments)])
        relation = leaf.predicate if isinstance(leaf, Atom) else id(leaf.rows)  # the program keeps a table alive
        key = self.database, relation, (*arguments, *head), leaf is query
        if key not in self._lookups:
            pattern = with_arguments(leaf, arguments)
            self._lookups[key] = self.database.query(pattern if leaf is query else Not(pattern), list(inputs), head)
        return self._lookups[key], list(inputs.values())


def _is_flat(leaf: Atom | OneOf) -> bool:
    return not any(isinstance(argument, Application) for argument in leaf.arguments)


def _table(variables: tuple[Variable, ...], rows: list[Row]) -> OneOf:
    return OneOf(variables, array("i", chain.from_iterable(rows)))


def _claim(query: Formula, head: tuple[Variable, ...], answers: list[Row]) -> Formula:
    return universal_closure(Implies(query, _table(head, answers)) if answers else negate(query))
