"""Prove: find the preliminary queries and assumptions after which a question succeeds.

At depth n, each undecided fact is assumed in turn and the search goes on at depth n - 1, until no more assumptions
are refuted. Only facts that a rule reads or contradicts are tried, since no other can lead to a contradiction.

Source: Crawford and Kuipers, Negation and Proof by Contradiction in Access-Limited Logic (1991), figure 3.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from dbd.analysis.clausify.clause import Literal
from dbd.engines.access.network import Network
from dbd.engines.access.rules import FRAMES, instance
from dbd.logic.terms import Constant, term_variables


class Search:
    """Succeeds when the goal is believed or the knowledge base is contradictory. `hints` are assumed first.

    `depth` is the nesting of assumptions that has been reached.
    """

    def __init__(self, network: Network, goal: Literal, hints: Sequence[Literal]) -> None:
        self.depth = 0
        self._network = network
        self._goal = goal
        self._height = network.height
        used = [literal for rule in network.rules for literal in (*rule.path, rule.head.negated())]
        self._patterns = [literal for literal in dict.fromkeys([*hints, *used]) if literal.predicate != FRAMES]

    def count_assumptions(self) -> int:
        """At least the number of different facts that may be assumed."""
        return sum(len(self._network.names) ** len(term_variables(literal.arguments)) for literal in self._patterns)

    def ask(self) -> bool:
        """Try the question alone."""
        self._network.query([self._goal])
        return self._has_succeeded()

    def prove(self, most: int) -> bool:
        """Deepen up to `most` nested assumptions. After an interruption, another call goes on at the same depth."""
        network = self._network
        if self.ask():
            return True
        try:
            network.query_all()
            while not self._is_over() and self.depth <= min(most, self.count_assumptions()):
                self._refute_assumptions(self.depth)
                self.depth += not self._is_over()
        finally:
            while network.height > self._height:
                network.retract()
        return self._has_succeeded()

    def _has_succeeded(self) -> bool:
        network = self._network
        return network.height == self._height and bool(network.contradiction or network.slots.find(self._goal))

    def _is_over(self) -> bool:
        return self._network.height < self._height or self._has_succeeded()

    def _refute_assumptions(self, depth: int) -> None:
        network, height = self._network, self._network.height
        has_learnt = depth > 0
        while has_learnt:
            has_learnt = False
            for literal in self._undecided():
                if depth == 1 and not network.is_awaited(literal):
                    continue
                network.assume(literal)
                if network.height > height:
                    self._refute_assumptions(depth - 1)
                if network.height > height:
                    network.retract()
                elif network.height < height or self._has_succeeded():
                    return
                else:
                    has_learnt = True

    def _undecided(self) -> Iterator[Literal]:
        network = self._network
        for pattern in self._patterns:
            variables = term_variables(pattern.arguments)
            for names in product(map(Constant, range(len(network.names) if variables else 0)), repeat=len(variables)):
                network.deadline.check()
                literal = instance(pattern, dict(zip(variables, names, strict=True)))
                if not network.slots.find(literal) and not network.slots.find(literal.negated()):
                    yield literal
