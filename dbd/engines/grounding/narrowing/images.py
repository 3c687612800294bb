"""Rules about what different keys choose, said of the values alone.

    c(K,V) & c(L,W) & K != L & G(V,W) => false

becomes one rule with `V != W` in place of `K != L`, and one for `V = W`. Together they say at least as much, and no
more where each key has one value, to which a model of a choice can be cut down. The first then splits into the set
of chosen values, and the second is often an "at most one". This is how slots spell a subset of some size.
"""

from __future__ import annotations

from itertools import combinations

from dbd.engines.grounding.narrowing.supports import functional_choices
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom, Not, equation
from dbd.logic.terms import Symbol, substitute_terms
from dbd.logic.traversal import free_variables, substitute


def with_images(rules: list[Rule], universe: Universe) -> Rewritten:
    choices = functional_choices(rules)
    return Rewritten([new for rule in rules for new in _by_values(rule, choices)] if choices else rules)


def _by_values(rule: Rule, choices: dict[Symbol, Rule]) -> list[Rule]:
    for one, other in combinations(rule.premises, 2) if rule.guards and not rule.chosen else ():
        if one.predicate != other.predicate or (choice := choices.get(one.predicate)) is None:
            continue
        column = choice.conclusions[0].arguments.index(choice.chosen[0])
        pairs = list(zip(one.arguments, other.arguments, strict=True))
        (value, twin), keys = pairs.pop(column), [pair for pair in pairs if pair[0] != pair[1]]
        if len(keys) != 1 or not all(isinstance(term, str) for term in (*keys[0], value, twin)):
            continue
        differences = [Not(equation(*keys[0])), Not(equation(*keys[0][::-1]))]
        guards = [guard for guard in rule.guards if guard not in differences]
        if len(guards) == len(rule.guards) or len({*keys[0], value, twin}) < 4:
            continue
        others = [
            *guards,
            *rule.conclusions,
            *(atom for atom in rule.premises if atom is not one and atom is not other),
        ]
        if any(set(keys[0]).issubset(free_variables(part)) for part in others):
            continue
        same = {str(twin): value}
        premises, conclusions = (
            list(dict.fromkeys(Atom(atom.predicate, substitute_terms(atom.arguments, same)) for atom in atoms))
            for atoms in (rule.premises, rule.conclusions)
        )
        equal = rule.helper([substitute(guard, same) for guard in rule.guards], premises, conclusions)
        return [rule.changed(guards=[*guards, Not(equation(value, twin))]), equal]
    return [rule]
