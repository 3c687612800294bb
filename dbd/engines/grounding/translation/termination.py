"""Whether rules that invent elements come to an end.

Source: Fagin, Kolaitis, Miller and Popa, Data Exchange: Semantics and Query Answering (2005).
"""

from __future__ import annotations

from dbd.datalog.strata import strong_components
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.logic.terms import Symbol

Position = tuple[Symbol, int]


def is_weakly_acyclic(rules: list[Rule]) -> bool:
    """Whether no element that is invented for a `chosen` variable can lead to another at its own position."""
    needs: dict[Position, list[Position]] = {}
    inventions: list[tuple[Position, Position]] = []
    for rule in rules:
        frontier = variables_of(rule.conclusions).keys() - variables_of(filter(is_table, rule.guards)).keys()
        sources = [(a, (p.predicate, i)) for p in rule.premises for i, a in enumerate(p.arguments) if a in frontier]
        for term, target in [(a, (c.predicate, i)) for c in rule.conclusions for i, a in enumerate(c.arguments)]:
            is_new = term in rule.chosen and not rule.option_guards
            own = [source for variable, source in sources if is_new or variable == term]
            needs.setdefault(target, []).extend(own)
            inventions += [(source, target) for source in own if is_new]
    places = {position: i for i, component in enumerate(strong_components(needs)) for position in component}
    return all(places[source] != places[target] for source, target in inventions)
