"""Recognising rules that say "at most one".

    A(K,X) & A(K,Y) => X = Y

has an instance for each pair in a group K. Grounding just A(K,X), and encoding each group with extra variables,
takes clauses in proportion to the group.
"""

from __future__ import annotations

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.engines.grounding.translation.rules import Rule, variables_of
from dbd.logic.formulas import And, Atom, Formula, Not
from dbd.logic.terms import EQUALITY, Term, Variable
from dbd.logic.traversal import free_variables, substitute


class AtMostOne:
    """For each value of `key`, the guards and the atom hold for at most one value of `members`."""

    __slots__ = ("atom", "guards", "key", "members")

    def __init__(self, atom: Atom, guards: list[Formula], key: list[Variable], members: list[Variable]) -> None:
        self.atom = atom
        self.guards = guards
        self.key = key
        self.members = members


def as_at_most_one(rule: Rule, theory: CompleteTheory) -> AtMostOne | None:
    if rule.conclusions or len(rule.premises) != 2 or rule.premises[0].predicate != rule.premises[1].predicate:
        return None
    first, second = rule.premises
    twin = {left: right for left, right in zip(first.arguments, second.arguments, strict=True) if left != right}
    for difference in rule.guards:
        if pairs := _compared(difference, theory):
            oriented = [(b, a) if a in twin.values() or b in twin else (a, b) for a, b in pairs]
            others = [guard for guard in rule.guards if guard is not difference]
            return _if_symmetric(first, second, others, twin | dict(oriented), oriented)
    return None


def _compared(guard: Formula, theory: CompleteTheory) -> list[tuple[Term, ...]]:
    """The pairs of terms, if the guard says just that some pair differs."""
    if not (isinstance(guard, Not) and isinstance(guard.body, Atom)):
        return []
    body: Formula = guard.body
    if definition := theory.definitions.get(guard.body.predicate):
        body = substitute(definition.sufficient, dict(zip(definition.variables, guard.body.arguments, strict=True)))
    parts = body.parts if isinstance(body, And) else (body,)
    pairs = [part.arguments for part in parts if isinstance(part, Atom) and part.predicate == EQUALITY]
    return pairs if len(pairs) == len(parts) else []


def _if_symmetric(
    first: Atom, second: Atom, guards: list[Formula], twin: dict[Term, Term], pairs: list[tuple[Term, Term]]
) -> AtMostOne | None:
    renaming = {left: right for left, right in twin.items() if isinstance(left, str) and isinstance(right, str)}
    if len({*renaming, *renaming.values()}) != 2 * len(twin) or any(twin[left] != right for left, right in pairs):
        return None
    own = [guard for guard in guards if set(renaming.values()).isdisjoint(free_variables(guard))]
    if substitute(first, renaming) != second or {*own, *(substitute(guard, renaming) for guard in own)} != set(guards):
        return None
    if not set(renaming.values()).isdisjoint(free_variables(first)):
        return None
    key = [variable for variable in variables_of([first, *own]) if variable not in renaming]
    return AtMostOne(first, own, key, [variable for variable in renaming if variable in dict(pairs)])
