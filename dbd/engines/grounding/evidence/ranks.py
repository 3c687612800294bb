"""A refutation by Horn rules alone, from the ranks that their fixpoint recorded. No SAT solver is needed."""

from __future__ import annotations

from collections.abc import Generator

from dbd.datalog.backtrace import Forest, Instances, Resolver, row_under
from dbd.engines.grounding.evidence.citations import Citations
from dbd.engines.grounding.evidence.elements import Meanings
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.translation.rules import Rule, row_of
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import FALSE, Row, each_row
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import Constant, Symbol

Node: TypeAlias = tuple[Symbol | None, Row]
"""An atom, or the conflict."""


def horn_refutation(search: Search) -> Step:
    """The search kept a journal, and its Horn rules ended in a conflict."""
    return Resolver(_Backtrace(search).explain, search.budget.check)((None, ()))


class _Backtrace:
    def __init__(self, search: Search) -> None:
        self._bounds = search.bounds
        self._citations, self._meanings = Citations(search.encoding.facts), Meanings(search)
        self._rules: dict[Symbol | None, list[Rule]] = {}
        for rule in sorted(search.bounds.rules, key=lambda rule: len(rule.premises)):
            if rule.is_horn and not rule.is_lazy:
                self._rules.setdefault(rule.conclusions[0].predicate if rule.conclusions else None, []).append(rule)
        self._instances: dict[Rule, Instances] = {}
        self._forests: dict[Rule, tuple[Forest, list[Row]]] = {}

    def _instances_of(self, rule: Rule) -> Instances:
        if rule not in self._instances:
            bounds = self._bounds
            assert bounds.journal is not None
            head = bounds.head(rule.conclusions[0]) if rule.conclusions else (bounds.conflict, ())
            reads = list(map(bounds.head, rule.premises))
            self._instances[rule] = Instances(head, reads, bounds.goals(rule.guards), bounds.planner, bounds.journal)
        return self._instances[rule]

    def explain(self, node: Node) -> Generator[Node, Step, Step]:
        predicate, row = node
        claim = FALSE if predicate is None else self._meanings.atom(predicate, row)
        for rule in self._rules[predicate]:
            if rule.invents:
                return Step(claim, "reflexivity")
            if rule.unites:
                return (yield from self._linked(rule, row))
            if (values := self._instances_of(rule).earliest(row, rule.variables)) is not None:
                premises = []
                for atom in rule.premises:
                    premises.append((yield atom.predicate, row_under(row_of(atom), values)))
                if len(premises) == 1 and premises[0].formula == claim:
                    return premises[0]
                return Step(claim, "instantiate", (*self._citations.parents(rule, values), *premises))
        raise UnderivableError

    def _linked(self, union: Rule, row: Row) -> Generator[Node, Step, Step]:
        """An element and its leader, by the links that joined them."""
        predicate, (start, end) = union.premises[0].predicate, row
        if union not in self._forests:
            links = list(each_row(self._bounds.atoms_of(predicate).relation.rows(), 2))
            self._forests[union] = Forest([(one, other) for one, other in links]), links
        (forest, links), (symmetry, transitivity) = self._forests[union], map(self._citations.sentence, union.members)
        path = forest.path(start, end)
        if not path:  # there and back, by the link that first named it
            number = next(number for number, link in enumerate(links) if start in link)
            path = [(number, links[number][links[number][0] == start]), (number, start)]
        so_far, near = None, start
        for number, far in path:
            step = yield predicate, links[number]
            if links[number] != (near, far):
                step = Step(self._meanings.atom(predicate, (near, Constant(far))), "instantiate", (symmetry, step))
            whole = self._meanings.atom(predicate, (start, near := Constant(far)))
            so_far = Step(whole, "instantiate", (transitivity, so_far, step)) if so_far else step
        assert so_far is not None
        return so_far
