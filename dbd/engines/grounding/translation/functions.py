"""What makes the graph of a function a function.

It needs a value only for the arguments that some rule can apply it to. It needs at most one value only if the
graph occurs in a conclusion: otherwise any one of several values will do.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from dbd.engines.grounding.translation.flattening import SMALL_UNIVERSE
from dbd.engines.grounding.translation.rules import Rule, by_conclusion, is_table, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import TRUE, Atom, Exists, Formula, Not, Or, conjoin, disjoin, equation
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables, term_variables
from dbd.logic.traversal import free_variables, fresh_variable, quantify, substitute, universal_closure


def with_total_functions(rules: list[Rule], universe: Universe) -> Rewritten:
    concluded = by_conclusion(rules)
    uses: dict[Symbol, list[tuple[Rule, Atom]]] = {graph: [] for graph in universe.graphs}
    for rule in rules:
        for atom in rule.premises:
            if atom.predicate in uses:
                uses[atom.predicate].append((rule, atom))
    added = []
    for graph in universe.graphs:
        arguments = numbered_variables(graph.arity - 1)
        value, needed = Atom(graph, (*arguments, "Y")), []
        if len(universe.elements) ** max(2, graph.arity) > SMALL_UNIVERSE**2:
            needed.append(disjoin(_applied_to(arguments, *use, concluded) for use in uses[graph]))
        has_value = universal_closure(Exists(("Y",), universe.meaning(value)))
        totality = Rule([] if needed == [TRUE] else needed, [], [value], partial(Step, has_value, "totality"))
        added += [totality.changed(chosen=("Y",)), *_functionality(graph, universe, concluded)]
    return Rewritten(rules + added)


def with_partial_functions(rules: list[Rule], universe: Universe) -> Rewritten:
    """A function need have no value. These rules are weaker than the problem, so only their failure says anything."""
    concluded = by_conclusion(rules)
    return Rewritten(rules + [rule for graph in universe.graphs for rule in _functionality(graph, universe, concluded)])


def _functionality(graph: Symbol, universe: Universe, concluded: dict[Symbol, list[Rule]]) -> Iterator[Rule]:
    is_small = len(universe.elements) <= SMALL_UNIVERSE
    if graph in concluded or (is_small and universe.graphs[graph] in universe.signature.functions):
        arguments, same = numbered_variables(graph.arity - 1), equation("Y", "Z")
        value, other = Atom(graph, (*arguments, "Y")), Atom(graph, (*arguments, "Z"))
        unique = universal_closure(Or((Not(universe.meaning(value)), Not(universe.meaning(other)), same)))
        yield Rule([Not(same)], [value, other], [], partial(Step, unique, "functionality"))


def _applied_to(
    arguments: tuple[Variable, ...], rule: Rule, atom: Atom, concluded: dict[Symbol, list[Rule]]
) -> Formula:
    """A condition on the arguments that holds wherever the rule looks at the function."""
    used = variables_of([Atom(atom.predicate, atom.arguments[:-1])])
    tables = list(filter(is_table, rule.guards))
    for premise in rule.premises:  # one that only a choice concludes holds only of that choice's options
        sources = concluded.get(premise.predicate, [])
        if len(sources) == 1 and sources[0].chosen:
            options = conjoin(filter(is_table, sources[0].option_guards))
            tables.append(matching(sources[0].conclusions[0].arguments, premise.arguments, options))
    return matching(atom.arguments[:-1], arguments, conjoin(t for t in tables if used.keys() & free_variables(t)))


def matching(pattern: tuple[Term, ...], targets: tuple[Term, ...], condition: Formula) -> Formula:
    """Some instance of the pattern that satisfies the condition equals the targets. Only their variables are free."""
    renaming: dict[Variable, Term] = {}
    equations = []
    for term, target in zip(pattern, targets, strict=True):
        value = renaming.setdefault(term, target) if isinstance(term, str) else term
        if value != target:
            equations.append(equation(target, value))
    taken = term_variables(targets)
    local = {v: fresh_variable(f"{v}'local", taken) for v in free_variables(condition) if v not in renaming}
    return conjoin([*equations, quantify(Exists, local.values(), substitute(condition, renaming | local))])
