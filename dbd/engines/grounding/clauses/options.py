"""The certainly-false atoms among a choice's options.

An option is out if it would complete a constraint whose other premises are certain. This is how a rule such as
`node(X) => colour(f(X))` gives f three values, not one for every element.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dbd.engines.grounding.translation.functions import matching
from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import And, Atom, Exists, Formula, Not, conjoin, negate
from dbd.logic.traversal import free_variables


def exclusions(
    choice: Rule, constraints: list[Rule], certain: Callable[[Atom], Formula | None]
) -> Iterator[tuple[Formula, Rule]]:
    """Further guards for the options, each with its constraint. `certain` is None for an atom that never is."""
    (option,) = choice.conclusions
    for constraint in constraints:
        for atom in constraint.premises:
            if atom.predicate != option.predicate:
                continue
            others = [certain(other) for other in constraint.premises if other is not atom]
            if None not in others:
                body = conjoin([*constraint.guards, *filter(None, others)])
                violated = matching(atom.arguments, option.arguments, body)
                # A guard that lists the values is joined; the quantifier makes any other one a test of each value.
                yield negate(violated if _lists_values(violated, choice) else Exists((), violated)), constraint


def _lists_values(violated: Formula, choice: Rule) -> bool:
    parts = violated.parts if isinstance(violated, And) else (violated,)
    about_values = [part for part in parts if not set(choice.chosen).isdisjoint(free_variables(part))]
    return bool(about_values) and all(isinstance(part, Not) for part in about_values)
