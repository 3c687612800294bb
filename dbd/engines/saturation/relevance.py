"""Which input clauses a run gets, and how far each is from the goal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from dbd.analysis.definitions.conditions import biconditionals
from dbd.engines.saturation.inputs import CLOSURE, InputClause, Inputs
from dbd.engines.saturation.options import Strategy
from dbd.engines.saturation.symbols import FIRST_SYMBOL
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Symbol
from dbd.logic.traversal import Vocabulary

FEW_ITEMS = 20  # for so few, selecting axioms is not worth losing completeness
LEVEL_TOLERANCE = 1.5  # for the levels of a run that keeps all axioms
ITEM_WORK, LITERAL_WORK = 6, 15


class Choice(NamedTuple):
    """If it `is_whole`, the clauses have a model only if the problem has. `aims` and the keys of `levels` are items."""

    clauses: list[InputClause]
    is_whole: bool
    aims: frozenset[int]
    levels: dict[int, int]

    @property
    def goals(self) -> list[InputClause]:
        return [each for each in self.clauses if each.item in self.aims]


def choose(inputs: Inputs, strategy: Strategy) -> Choice:
    """After OutOfWorkError, another call goes on."""
    items, levels = inputs.items, dict[int, int]()
    aims = items.aims(strategy.aims_at_hypotheses) or items.aims(with_hypotheses=True)
    selects = bool(aims and strategy.tolerance and items.count > FEW_ITEMS)
    if selects or (aims and strategy.needs_levels):
        tolerance, depth = (strategy.tolerance / 100, strategy.depth) if selects else (LEVEL_TOLERANCE, 0)
        levels = items.occurrences.levels(aims, tolerance, depth)
    # What the theory may assume depends on all the symbols that there are.
    everything = inputs.everything(strategy.naming_limit) if not selects or len(inputs.theory.names) else []
    clauses = inputs.of([*levels, *[CLOSURE] * bool(everything)], strategy.naming_limit) if selects else everything
    is_whole = inputs.is_whole and not (selects and len(levels) < items.count)
    inputs.task.budget.spent += ITEM_WORK * len(clauses)
    if strategy.drops_definitions:
        kept = without_unused_definitions(inputs, clauses)
        clauses, is_whole = kept, is_whole and len(kept) == len(clauses)
    if strategy.opens_conditions and inputs.items.declarations is None:
        from dbd.engines.saturation.conditions import with_conditions

        opened = with_conditions(inputs, clauses)
        clauses, is_whole = opened, is_whole and opened == clauses
    return Choice(clauses, is_whole, frozenset(aims), levels)


def without_unused_definitions(inputs: Inputs, clauses: list[InputClause]) -> list[InputClause]:
    """If other items never deny a defined predicate, drop the clauses that conclude it; and likewise the converse."""
    counts = _signs(clauses)
    inputs.task.budget.spent += LITERAL_WORK * counts.total()
    by_item: dict[int, list[InputClause]] = defaultdict(list)
    for each in clauses:
        by_item[each.item].append(each)
    definitions = [(item, defined) for item in by_item if item != CLOSURE for defined in _defined(inputs, item)]
    is_changing = True
    while is_changing:
        is_changing = False
        for item, defined in reversed(definitions):
            own = _signs(by_item[item])
            idle = {(not sign, defined) for sign in (True, False) if counts[sign, defined] == own[sign, defined]}
            kept = (
                [each for each in by_item[item] if len(idle) < 2 and idle.isdisjoint(_signs([each]))]
                if idle
                else by_item[item]
            )
            if len(kept) < len(by_item[item]):
                counts.subtract(own - _signs(kept))
                by_item[item], is_changing = kept, True
    return [each for kept in by_item.values() for each in kept]


def _defined(inputs: Inputs, item: int) -> list[Symbol]:
    found = biconditionals(inputs.items.at(item)[0].formula)
    return [
        p for p, _, body in found if p not in Vocabulary([body]).predicates and not inputs.theory.is_complete_for(p)
    ]


def _signs(clauses: list[InputClause]) -> Counter[tuple[bool, Symbol]]:
    return Counter([literal[:2] for each in clauses for literal in each.clause.literals])


def symbols_of(clauses: Iterable[InputClause]) -> set[int]:
    return {number for each in clauses for number in each.code if number >= FIRST_SYMBOL}
