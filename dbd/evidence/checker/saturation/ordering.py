"""Term orderings, and their extension to literals. Symbols are numbered in the order of their precedence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache

from dbd.evidence.checker.saturation.terms import EQUALS, Clause, Literal, Term, variables


class Ordering:
    """That of Knuth and Bendix. Every weight is positive, and so is the level of every predicate but equality."""

    def __init__(self, weights: list[int], levels: list[int]) -> None:
        self._weights = weights
        self._levels = levels
        self._weight: Callable[[Term], int] = cache(self._weight_of)
        self._variables = cache(lambda term: Counter(variables(term)))

    def _weight_of(self, term: Term) -> int:
        return 1 if type(term) is int else self._weights[term[0]] + sum(map(self._weight, term[1:]))

    def is_greater(self, left: Term, right: Term) -> bool:
        if type(left) is int or left == right or self._weight(left) < self._weight(right):
            return False
        own = self._variables(left)
        if any(own[variable] < count for variable, count in self._variables(right).items()):
            return False
        if type(right) is int or self._weight(left) > self._weight(right):
            return True
        if left[0] != right[0]:
            return bool(left[0] > right[0])
        first, second = next(pair for pair in zip(left[1:], right[1:], strict=True) if pair[0] != pair[1])
        return self.is_greater(first, second)

    def exceeds(self, left: Literal, right: Literal) -> bool:
        """An equation is the multiset of its sides, and its negation has each twice."""
        (is_true, atom), (other_is_true, other) = left, right
        if self._levels[atom[0]] != self._levels[other[0]]:
            return bool(self._levels[atom[0]] > self._levels[other[0]])
        if atom[0] != EQUALS:
            return self.is_greater(atom, other) or bool(atom == other and other_is_true and not is_true)
        ours, theirs = Counter(atom[1:] * (2 - is_true)), Counter(other[1:] * (2 - other_is_true))
        surplus = ours - theirs
        return bool(surplus) and all(any(self.is_greater(s, term) for s in surplus) for term in theirs - ours)

    def is_maximal(self, clause: Clause, place: int) -> bool:
        return not any(self.exceeds(other, clause[place]) for other in clause if other is not clause[place])


class PathOrdering(Ordering):
    """The lexicographic path ordering. Weights play no part."""

    def __init__(self, weights: list[int], levels: list[int]) -> None:
        super().__init__(weights, levels)
        self._is_greater = cache(self._by_paths)

    def is_greater(self, left: Term, right: Term) -> bool:
        return self._is_greater(left, right)

    def _by_paths(self, left: Term, right: Term) -> bool:
        if type(left) is int or left == right:
            return False
        if any(part == right or self._is_greater(part, right) for part in left[1:]):
            return True
        if type(right) is int or left[0] < right[0] or not all(self._is_greater(left, part) for part in right[1:]):
            return False
        differing = (pair for pair in zip(left[1:], right[1:], strict=True) if pair[0] != pair[1])
        return bool(left[0] > right[0]) or self._is_greater(*next(differing))
