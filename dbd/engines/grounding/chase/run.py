"""One restricted chase: rules run to their fixpoint, equal elements merge, and only then are any invented.

Tables only grow. After a merge they gain the rows of the leaders; the old rows stay true, and are left out of a model.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from dbd.datalog._classes import Classes, add_nulls
from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint
from dbd.datalog.goals import Goal, Head, Source
from dbd.engines.grounding.chase.dependencies import ELEMENT, Dependencies
from dbd.engines.grounding.chase.record import Firing, Record
from dbd.engines.grounding.narrowing.twins import MOST_PARTS, half_of, twins_of
from dbd.engines.grounding.translation.rules import Rule, row_of, variables_of
from dbd.logic.budget import STEP
from dbd.logic.caching import cached_property
from dbd.logic.formulas import And, Atom, Formula, OneOf, Rows
from dbd.logic.terms import EQUALITY, Symbol, Variable
from dbd.logic.traversal import Vocabulary, free_variables, replace_constants

MOST_CELLS = 300_000_000  # in one relation, counting its hash table
ROW_WORK = 2


class Chase:
    """After `exact` rounds, each rule reuses its nulls. What follows is then no consequence, but the chase ends.

    It stops, and `is_overgrown`, once a table has `most_rows`. Without those, that is lack of memory.
    """

    def __init__(self, dependencies: Dependencies, exact: int | None = None, most_rows: int | None = None) -> None:
        self.dependencies = dependencies
        self.classes = Classes()
        self.rounds = 0
        self.first_null = self.next_null = dependencies.first_null
        self.next_null += not dependencies.constants  # there is some element
        self.is_overgrown = False
        self._exact = exact
        self._most_rows = most_rows
        self._budget = dependencies.task.budget
        self._database = dependencies.theory.database
        self.conflict = Relation(0)
        self._sources: dict[Symbol, Source] = {}
        self._changing: list[Relation] = []  # those whose rows must follow the leaders
        self._concluded = {ELEMENT, *(atom.predicate for rule in dependencies.rules for atom in rule.conclusions)}
        self._unions: list[_Union] = []
        self._inventions: list[_Invention] = []
        self._listed = self.first_null
        self.record = Record() if dependencies.task.wants_evidence else None

    def relation(self, predicate: Symbol) -> Relation:
        return self._source(predicate).relation

    def _source(self, predicate: Symbol) -> Source:
        if predicate not in self._sources:
            grows = self.dependencies.merges or predicate in self._concluded
            self._sources[predicate] = Source(self._relation(predicate.arity), grows)
            if self.record:
                self.record.predicates[self._sources[predicate].relation] = predicate
        return self._sources[predicate]

    def _relation(self, arity: int, rows: Rows | None = None) -> Relation:
        self._changing.append(relation := Relation(arity, rows))
        relation.limit = min(MOST_CELLS // (arity + 8), self._most_rows or MOST_CELLS)
        return relation

    @cached_property
    def _fixpoint(self) -> Fixpoint:
        dependencies, fixpoint = (
            self.dependencies,
            Fixpoint(self._database.planner, self.record.journal if self.record else None),
        )
        with self._budget.uninterrupted():
            for predicate, facts in dependencies.facts:
                self.relation(predicate).add_rows(facts.rows)
                self._budget.spend(ROW_WORK * len(facts.rows))
            if dependencies.lists_elements:
                self.relation(ELEMENT).add_rows(dependencies.constants)
            if dependencies.merges:
                self.classes.fix(dependencies.theory.names)
            for rule in dependencies.rules:
                self._budget.spend(STEP)
                self._add(self._following_leaders(rule) if dependencies.merges else rule, fixpoint)
        return fixpoint

    def _following_leaders(self, rule: Rule) -> Rule:
        """The rule with a variable and a table for each constant that may get another leader."""
        theory, parts = self.dependencies.theory, [*rule.guards, *rule.premises, *rule.conclusions]
        lifted = {constant: f"Constant'{constant}" for constant in theory.domain.unknowns(Vocabulary(parts))}
        guards, premises, conclusions = (
            [replace_constants(part, lifted) for part in own] for own in (rule.guards, rule.premises, rule.conclusions)
        )
        guards += [OneOf((variable,), array("i", [constant])) for constant, variable in lifted.items()]
        return rule.changed(guards=guards, premises=premises, conclusions=conclusions)

    def _goals(self, guards: list[Formula], atoms: list[Atom]) -> list[Goal]:
        goals = [Goal(None if a.predicate == EQUALITY else self._source(a.predicate), row_of(a)) for a in atoms]
        fixed = []
        for guard in guards:
            if self.dependencies.merges and isinstance(guard, OneOf):
                source = Source(self._relation(len(guard.arguments), guard.rows), grows=True)
                goals.append(Goal(source, row_of(Atom(EQUALITY, guard.arguments))))
                if self.record:
                    self.record.tables[source.relation] = guard, len(source.relation)
            else:
                fixed.append(guard)
        return goals + (self._database.translator.goals(And(tuple(fixed))) if fixed else [])

    def _add(self, rule: Rule, fixpoint: Fixpoint) -> None:
        if rule.conclusions and rule.conclusions[0].predicate == EQUALITY:
            return self._add_union(rule, fixpoint)
        body = self._goals(rule.guards, rule.premises)
        heads = [(self.relation(atom.predicate), row_of(atom)) for atom in rule.conclusions]
        if not rule.chosen:
            return self._fire(rule, heads or [(self.conflict, ())], body, fixpoint)
        frontier = tuple([variable for variable in variables_of(rule.conclusions) if variable not in rule.chosen])
        invention = _Invention(self._relation(len(frontier)), len(rule.chosen))
        check = [Goal(Source(invention.due, grows=True), frontier), *self._goals([], rule.conclusions)]
        invention.check = lambda: self._database.planner.plan(check, (), [(invention.met, frontier)]).run
        self._inventions.append(invention)
        if self.record:
            self.record.inventions[invention.made] = rule, invention.wanted, frontier
        self._fire(rule, [(invention.wanted, frontier)], body, fixpoint)
        made = [Goal(Source(invention.made, grows=True), frontier + rule.chosen)]
        return self._fire(rule.helper([], [], []), heads, made, fixpoint)

    def _fire(self, rule: Rule, heads: list[Head], body: list[Goal], fixpoint: Fixpoint) -> None:
        fixpoint.add_rule(heads, body, rule.account)
        for head in heads if self.record else ():
            assert self.record
            self.record.firings.setdefault(head[0], []).append(Firing(rule, head, body))

    def _add_union(self, rule: Rule, fixpoint: Fixpoint) -> None:
        """A key unites the members of each group, without an instance for each pair."""
        (head,), parts = rule.conclusions, [*rule.guards, *rule.premises]
        pair = free_variables(head)
        if len(pair) == 2 and len(parts) <= MOST_PARTS and (twins := twins_of(parts, [pair])):
            guards = half_of(rule.guards, twins)
            premises = [atom for atom in rule.premises if half_of([atom], twins)]
            key: list[Variable] = [v for v in variables_of([*guards, *premises]) if v not in twins]
            union = _Union(Relation(len(key) + 1), Relation(len(key), numbered=True))
            half = rule.changed(guards=guards, premises=premises)
            self._fire(half, [(union.rows, (*key, pair[0]))], self._goals(guards, premises), fixpoint)
        else:
            union = _Union(Relation(2), None)
            self._fire(rule, [(union.rows, row_of(head))], self._goals(rule.guards, rule.premises), fixpoint)
        self._unions.append(union)
        if self.record:
            self.record.unions[union.rows] = union.has_keys

    @property
    def has_conflict(self) -> bool:
        return bool(self.conflict) or self.classes.has_clash

    @property
    def is_exact(self) -> bool:
        """Whether all that it has derived follows from the problem."""
        return self._exact is None or self.rounds <= self._exact

    def settle(self) -> None:
        """Derive all that needs no further element, or a conflict. After an interruption, another call goes on."""
        fixpoint, classes = self._fixpoint, self.classes
        while not self.has_conflict:
            if self.dependencies.lists_elements:
                self.relation(ELEMENT).add_rows(array("i", range(self._listed, self.next_null)))
                self._listed = self.next_null
            fixpoint.run(self.conflict)
            if self.record:
                self.record.journal.note([*self._changing, *self.record.unions])
            if any(len(relation) >= relation.limit for relation in self._changing):
                if self._most_rows is None:
                    raise MemoryError
                self.is_overgrown = True
                return
            work = sum(union.apply(classes) for union in self._unions)
            if not classes.has_moved:
                return
            for relation in self._changing:
                classes.rewrite(relation)
            classes.settle()
            if self.record:
                self.record.journal.note(self._changing)
            self._budget.pause(STEP + ROW_WORK * work + 10 * len(self._changing))

    def invent(self) -> bool:
        """Give witnesses to all that lacks them; False if nothing does. It must have been settled."""
        for invention in self._inventions:
            invention.find_due(self.classes)
        if not any(invention.is_due for invention in self._inventions):
            return False
        self.rounds += 1
        for invention in self._inventions:
            self._budget.spent += STEP + ROW_WORK * len(invention.due)
            self.next_null = invention.make(self.next_null, is_shared=not self.is_exact)
        return True

    def run(self, rounds: int | None = None) -> bool:
        """Go on to the end, or until it is settled after so many rounds; True if it has ended."""
        while True:
            self.settle()
            if not self.has_conflict and (self.is_overgrown or (rounds is not None and self.rounds >= rounds)):
                return False
            if self.has_conflict or not self.invent():
                return True


class _Union:
    """`rows` are pairs of equal elements; or if there are `keys`, a key and then a member of its group."""

    def __init__(self, rows: Relation, keys: Relation | None) -> None:
        self.rows = rows
        self.has_keys = keys is not None
        self._keys = keys
        self._firsts = Relation(1, bag=True)
        self._seen = 0

    def apply(self, classes: Classes) -> int:
        start, self._seen = self._seen, len(self.rows)
        if self._keys is None:
            classes.unite_rows(self.rows, start)
        else:
            classes.unite_by_key(self.rows, start, self._keys, self._firsts)
        return self._seen - start


class _Invention:
    """Of the values that are `wanted` with witnesses, the new ones are `due`, unless `check` finds them `met`."""

    check: Callable[[], Callable[[], bool]]

    def __init__(self, wanted: Relation, count: int) -> None:
        self.wanted = wanted
        self.due, self.met = Relation(wanted.arity), Relation(wanted.arity)
        self.made = Relation(wanted.arity + count)
        self._seen = 0
        self._shared: int | None = None
        self._check: Callable[[], bool] | None = None

    @property
    def is_due(self) -> bool:
        return len(self.met) < len(self.due)

    def find_due(self, classes: Classes) -> None:
        self.due.clear()
        self.met.clear()
        classes.copy_current(self.wanted, self._seen, self.due)
        if self.due:
            self._check = self._check or self.check()
            self._check()

    def make(self, null: int, is_shared: bool) -> int:
        """Return the next unused null."""
        self._seen = len(self.wanted)
        if not is_shared or not self.is_due:
            return add_nulls(self.due, self.met, self.made, null, False)
        if self._shared is None:
            self._shared, null = null, null + self.made.arity - self.due.arity
        add_nulls(self.due, self.met, self.made, self._shared, True)
        return null
