"""The derivation of a chase's conflict, from its record.

A row was given, or a rule gave it, or it is an earlier row with equal elements. A null is the term that it was made
for. The equations are those of the links that first joined two classes.
"""

from __future__ import annotations

from collections.abc import Generator
from itertools import chain

from dbd.datalog._relation import Relation
from dbd.datalog.backtrace import Forest, Instances, Resolver, row_under
from dbd.engines.grounding.chase.clauses import is_graph
from dbd.engines.grounding.chase.dependencies import ELEMENT
from dbd.engines.grounding.chase.record import Firing
from dbd.engines.grounding.chase.run import Chase
from dbd.engines.grounding.evidence.citations import Citations
from dbd.engines.grounding.translation.rules import variables_of
from dbd.logic.caching import cached_property
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import FALSE, Atom, Formula, Not, Row, each_row, equation
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import Application, Constant, Symbol, Term, substitute_terms

Node: TypeAlias = tuple[Relation | None, Row]
"""A row of a relation, or two equal elements."""
Reasons: TypeAlias = list[Step]
Explanation: TypeAlias = Generator[Node, Reasons, Reasons]


def refutation_of(chase: Chase) -> Step:
    backtrace = _Backtrace(chase)
    resolve = Resolver(backtrace.explain, chase.dependencies.task.budget.check)
    if chase.conflict:
        return Step(FALSE, "instantiate", tuple(resolve((chase.conflict, ()))))
    names = backtrace.clash()
    return Step(FALSE, "instantiate", (*resolve((None, names)), backtrace.citations.ask(Not(equation(*names)))))


def _rows(relation: Relation) -> list[Row]:
    return list(each_row(relation.rows(), relation.arity)) if relation.arity else [()] * len(relation)


class _Backtrace:
    """The reasons for a row of the problem's predicates are one step. Any other row passes on its own reasons."""

    def __init__(self, chase: Chase) -> None:
        assert chase.record is not None
        self._chase, self._record, self._journal = chase, chase.record, chase.record.journal
        self._dependencies = dependencies = chase.dependencies
        self.citations = Citations(rule.facts for rule in dependencies.rules if rule.facts)
        self._instances: dict[tuple[Relation, int], Instances] = {}
        self._alike: dict[Relation, dict[Row, list[Row]]] = {}
        self._terms: dict[int, Term] = {}

    @cached_property
    def _links(self) -> list[tuple[int, Relation, Row, Row]]:
        """In the order of their ranks: each with the row that made it, and for a key the first row of its group."""
        links = []
        for relation, has_keys in self._record.unions.items():
            firsts: dict[Row, Row] = {}
            for position, row in enumerate(_rows(relation)):
                first = firsts.setdefault(row[:-1], row) if has_keys else row[:1]
                links.append((self._journal.rank_at(relation, position), relation, row, first))
        return sorted(links, key=lambda link: link[0])

    @cached_property
    def _forest(self) -> Forest:
        return Forest([(first[-1], row[-1]) for _, _, row, first in self._links])

    @cached_property
    def _origins(self) -> dict[int, tuple[Relation, Row, int]]:
        made = self._record.inventions.items()
        return {
            row[place]: (relation, row, place - len(frontier))
            for relation, (_, _, frontier) in made
            for row in _rows(relation)
            for place in range(len(frontier), len(row))
        }

    def clash(self) -> Row:
        """Two names of one class, with no other between them."""
        is_name, first = self._dependencies.theory.is_name, dict[int, Constant]()
        for element in chain.from_iterable((earlier[-1], row[-1]) for _, _, row, earlier in self._links):
            if is_name(element) and (other := first.setdefault(self._forest.root(element), element)) != element:
                return other, next(Constant(e) for _, e in self._forest.path(other, element) if is_name(e))
        raise UnderivableError

    def _term(self, element: Constant) -> Term:
        if element < self._chase.first_null:
            return element
        if element not in self._terms and element not in self._origins:
            self._terms[element] = self._dependencies.task.problem.signature.fresh_constant("e")
        if element not in self._terms:
            relation, row, place = self._origins[element]
            rule, _, frontier = self._record.inventions[relation]
            pattern: Term = self._meaning(rule.conclusions[0].predicate, rule.conclusions[0].arguments).arguments[0]
            for atom, member in zip(rule.conclusions, rule.members, strict=False):
                pairs = zip(atom.arguments, member.conclusions[0].arguments, strict=True)
                pattern = next((term for variable, term in pairs if variable == rule.chosen[place]), pattern)
            values = dict(zip(frontier, map(self._term, row[: len(frontier)]), strict=True))
            (self._terms[element],) = substitute_terms((pattern,), values)
        return self._terms[element]

    def _meaning(self, predicate: Symbol, terms: tuple[Term, ...]) -> Atom:
        if not is_graph(predicate):
            return Atom(predicate, terms)
        return equation(Application(Symbol(predicate.name[1:], predicate.arity - 1), terms[:-1]), terms[-1])

    def _claim(self, relation: Relation, row: Row) -> Formula | None:
        predicate = self._record.predicates.get(relation)
        if predicate is None or predicate in self._dependencies.helpers:
            return None
        return self._meaning(predicate, tuple(map(self._term, row)))

    def explain(self, node: Node) -> Explanation:
        relation, row = node
        if relation is None:
            return (yield from self._equal(*row))
        if self._record.predicates.get(relation) == ELEMENT:
            return []
        if relation in self._record.inventions:
            return (yield self._record.inventions[relation][1], row[: len(self._record.inventions[relation][2])])
        for predicate, facts in self._dependencies.facts:
            if self._record.predicates.get(relation) == predicate and facts.find(row) is not None:
                return [self.citations.fact(facts, row)]
        reasons = yield from self._derived(relation, row)
        claim = self._claim(relation, row)
        return reasons if claim is None else [Step(claim, "instantiate", tuple(dict.fromkeys(reasons)))]

    def _derived(self, relation: Relation, row: Row) -> Explanation:
        if relation in self._record.tables and relation.position(row) < self._record.tables[relation][1]:
            return []
        for number, firing in enumerate(self._record.firings.get(relation, ())):
            instances = self._instances_of(firing, number)
            if (values := instances.earliest(row, list(variables_of(firing.rule.guards)))) is not None:
                return (yield from self._fired(firing, instances, values))
        earlier = self._earlier(relation, row)
        reasons = list((yield relation, earlier))
        for pair in zip(earlier, row, strict=True):
            reasons += yield None, pair
        return reasons

    def _instances_of(self, firing: Firing, number: int) -> Instances:
        record, key = self._record, (firing.head[0], number)
        if key not in self._instances:
            own = record.predicates.keys() | record.tables.keys() | record.inventions.keys()
            reads = {goal: goal.source.relation for goal in firing.body if goal.source and goal.source.relation in own}
            fixed, planner = (
                [goal for goal in firing.body if goal not in reads],
                self._dependencies.theory.database.planner,
            )
            heads = [(relation, goal.arguments) for goal, relation in reads.items()]
            self._instances[key] = Instances(firing.head, heads, fixed, planner, self._journal)
        return self._instances[key]

    def _fired(self, firing: Firing, instances: Instances, values: dict[str, Constant]) -> Explanation:
        rule, reasons, written = firing.rule, list[Step](), dict[int, Row]()
        for relation, arguments in instances.reads:
            reasons += yield relation, (row := row_under(arguments, values))
            if relation in self._record.tables:
                guard, size = self._record.tables[relation]
                while relation.position(row) >= size:
                    row = self._earlier(relation, row)
                written |= {place: row for place, other in enumerate(rule.guards) if other is guard}
        if rule.chosen and rule.members:
            return [
                *map(self.citations.sentence, rule.members),
                *self.citations.guards(rule, values, written),
                *reasons,
            ]
        if rule.justify or rule.members or rule.facts:
            return self.citations.parents(rule, values, written) + reasons
        return reasons

    def _earlier(self, relation: Relation, row: Row) -> Row:
        """The first row whose elements were equal to these by then."""
        forest, rank = self._forest, self._journal.rank(relation, row)
        if relation not in self._alike:
            self._alike[relation] = {}
            for each in _rows(relation):
                self._alike[relation].setdefault(tuple(map(Constant, map(forest.root, each))), []).append(each)
        for other in self._alike[relation][tuple(map(Constant, map(forest.root, row)))]:
            if other == row:
                break
            if all(
                self._links[number][0] < rank
                for pair in zip(other, row, strict=True)
                for number, _ in forest.path(*pair)
            ):
                return other
        raise UnderivableError

    def _equal(self, start: Constant, end: Constant) -> Explanation:
        path, so_far = self._forest.path(start, end), list[Step]()
        if len(path) == 1:
            _, relation, row, first = self._links[path[0][0]]
            reasons = [*(yield relation, row), *((yield relation, first) if self._record.unions[relation] else ())]
            return [Step(equation(self._term(start), self._term(end)), "instantiate", tuple(dict.fromkeys(reasons)))]
        near = start
        for _, far in path:
            link = yield None, (near, near := Constant(far))
            so_far = (
                [Step(equation(self._term(start), self._term(near)), "transitivity", (*so_far, *link))]
                if so_far
                else link
            )
        return so_far
