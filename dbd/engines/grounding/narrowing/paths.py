"""Linear rules for the paths that some rules read.

Where one end of a path matters only to a part of the rule that shares nothing else, as in

    exposed(X) & path(X,Y) & secret(Y) => false

the rule needs just the set of other ends, which is one search of the graph. Other rules read paths with both ends,
which grow away from the end that the rules bind, so that demand can hold that end fixed.
"""

from __future__ import annotations

from dbd.engines.grounding.narrowing.demand import seeds
from dbd.engines.grounding.narrowing.transitivity import Closure
from dbd.engines.grounding.translation.rules import Rule, variables_of
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom, Formula
from dbd.logic.terms import Term
from dbd.logic.traversal import free_variables

FIXED = "End'fixed"
MOST_SETS = 8  # each costs a search of its own


class Paths:
    """The steps are the bodies of the `base` rules if those are single atoms, or else the predicate's own atoms."""

    def __init__(self, closure: Closure, base: list[Rule], universe: Universe) -> None:
        self._closure = closure
        self._universe = universe
        step = Atom(closure.predicate, ("X", "Y"))
        is_plain = all(
            len(r.guards + r.premises) == 1 and step.predicate not in (a.predicate for a in r.premises) for r in base
        )
        self._steps = base if base and is_plain else [Rule([], [step], [step])]
        self._path = universe.signature.fresh_symbol("sP", 2)
        self._bound: list[tuple[bool, bool]] = []  # for each reading of a path, whether each end is bound
        self._sets: list[list[Rule]] = []

    def read_by(self, rule: Rule) -> Rule:
        """The rule, reading these paths in place of the predicate."""
        while atom := next((atom for atom in rule.premises if atom.predicate == self._closure.predicate), None):
            rest = rule.changed(premises=[premise for premise in rule.premises if premise is not atom])
            rule = self._with_set(rest, atom, 1) or self._with_set(rest, atom, -1) or self._with_path(rest, atom)
        return rule

    def _with_path(self, rest: Rule, atom: Atom) -> Rule:
        bound = variables_of(seeds(rest, self._universe))
        start, end = (not isinstance(term, str) or term in bound for term in atom.arguments)
        self._bound.append((start, end))
        return rest.changed(premises=[*rest.premises, Atom(self._path, atom.arguments)])

    def _with_set(self, rest: Rule, atom: Atom, direction: int) -> Rule | None:
        source, target = atom.arguments[::direction]
        own = _connected(source, [*rest.guards, *rest.premises])
        if self._closure.within or len(self._sets) >= MOST_SETS or target in own:
            return None
        guards = [guard for guard in rest.guards if own.intersection(free_variables(guard))]
        premises = [premise for premise in rest.premises if own.intersection(free_variables(premise))]
        is_recursive = any(premise.predicate == atom.predicate for premise in premises)
        if is_recursive or own.intersection(variables_of(rest.conclusions + rest.option_guards)):
            return None
        reached, start = (self._universe.signature.fresh_symbol("sP", 1) for _ in range(2))
        rules = [Rule(guards, premises, [Atom(start, (source,))])]
        for step in self._steps:
            near, far = step.conclusions[0].arguments[::direction]
            for before in start, reached:
                rules.append(
                    self._closure.recursion.helper(
                        step.guards, [Atom(before, (near,)), *step.premises], [Atom(reached, (far,))]
                    )
                )
        self._sets.append([rule.changed(is_whole=True) for rule in rules])
        return rest.changed(
            guards=[guard for guard in rest.guards if guard not in guards],
            premises=[*(premise for premise in rest.premises if premise not in premises), Atom(reached, (target,))],
        )

    def rules(self) -> list[Rule]:
        """What concludes the paths that have been read."""
        rules = [rule for own in self._sets for rule in own]
        is_backward = not all(start for start, _ in self._bound) and all(end for _, end in self._bound)
        for step in self._steps if self._bound else ():
            start, end = step.conclusions[0].arguments
            so_far, whole = ((end, FIXED), (start, FIXED)) if is_backward else ((FIXED, start), (FIXED, end))
            guards = [*step.guards, *self._closure.confining(FIXED, start, end)]
            rules.append(self._closure.recursion.helper(step.guards, step.premises, [Atom(self._path, (start, end))]))
            rules.append(
                self._closure.recursion.helper(
                    guards, [Atom(self._path, so_far), *step.premises], [Atom(self._path, whole)]
                )
            )
        return rules


def _connected(term: Term, parts: list[Formula]) -> set[Term]:
    """The variable, and those that the parts link to it. Nothing for a constant."""
    found: set[Term] = {term} if isinstance(term, str) else set()
    while (
        wider := {v for part in parts if found.intersection(free_variables(part)) for v in free_variables(part)} - found
    ):
        found |= wider
    return found
