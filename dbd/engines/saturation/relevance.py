"""Leaving input clauses out: those with a pure predicate, and those far from the goal."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from dbd.engines.saturation.inputs import InputClause, Inputs
from dbd.engines.saturation.symbols import FIRST_SYMBOL
from dbd.logic.terms import EQUALITY, Symbol


def without_pure_predicates(inputs: Inputs, clauses: list[InputClause]) -> list[InputClause]:
    """Drop the clauses of a predicate that has only one sign, until none has. Satisfiability stays as it is."""
    dropped = pure_predicates(inputs, clauses)[1]
    return [each for each in clauses if each not in dropped]


def pure_predicates(inputs: Inputs, clauses: list[InputClause]) -> tuple[dict[Symbol, bool], set[InputClause]]:
    """The value for each, and the clauses that those satisfy."""
    occurrences: dict[tuple[bool, Symbol], list[InputClause]] = defaultdict(list)
    for each in clauses:
        for positive, predicate, _ in each.clause.literals:
            occurrences[positive, predicate].append(each)
    live = Counter({key: len(users) for key, users in occurrences.items()})
    pure = [(positive, predicate) for positive, predicate in occurrences if not live[not positive, predicate]]
    dropped: set[InputClause] = set()
    values: dict[Symbol, bool] = {}
    for key in pure:
        if key[1] == EQUALITY or inputs.theory.is_complete_for(key[1]):
            continue
        for each in occurrences[key]:
            if each not in dropped:
                dropped.add(each)
                values[key[1]] = key[0]
                for positive, predicate, _ in each.clause.literals:
                    live[positive, predicate] -= 1
                    if not live[positive, predicate]:
                        pure.append((not positive, predicate))
    return values, dropped


def symbols_of(clauses: Iterable[InputClause]) -> set[int]:
    return {number for each in clauses for number in each.code if number >= FIRST_SYMBOL}


def near_goal(inputs: Inputs, tolerance: float, depth: int) -> list[InputClause]:
    """SInE: the clauses of the sentences that the goal's symbols trigger within `depth` steps.

    A symbol triggers a sentence if it occurs in at most `tolerance` times as many sentences as the sentence's rarest.
    Source: Hoder and Voronkov, Sine Qua Non for Large Theory Reasoning (2011).
    """
    groups: dict[int | None, list[InputClause]] = defaultdict(list)
    for each in inputs.clauses:
        groups[None if each.is_goal else each.group].append(each)
    frontier = symbols_of(each for each in groups[None] if each.is_goal)
    if not frontier:
        return inputs.clauses
    introduced = set(filter(inputs.is_introduced, range(FIRST_SYMBOL, len(inputs.symbols.kinds))))
    symbols = {group: symbols_of(members) - introduced for group, members in groups.items()}
    counts = Counter(number for numbers in symbols.values() for number in numbers)
    triggered = defaultdict(list)
    for group, numbers in symbols.items():
        threshold = tolerance * min(map(counts.__getitem__, numbers), default=0)
        for number in numbers:
            if counts[number] <= threshold:
                triggered[number].append(group)
    chosen = {None} | {group for group, numbers in symbols.items() if not numbers}
    for _ in range(depth):
        fresh = {group for number in frontier for group in triggered.pop(number, ())} - chosen
        chosen |= fresh
        frontier = {number for group in fresh for number in symbols[group]}
    return [each for each in inputs.clauses if each.is_goal or each.group in chosen]
