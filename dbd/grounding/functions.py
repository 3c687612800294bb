"""What makes the graph of a function a function.

It needs a value only for the arguments that some rule can apply it to. It needs at most one value only if the
graph occurs in a conclusion: otherwise any one of several values will do.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from dbd.grounding.flattening import SMALL_UNIVERSE
from dbd.grounding.rules import Rule, is_table, variables_of
from dbd.grounding.universe import Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import TRUE, Atom, Exists, Formula, Not, Or, conjoin, disjoin, equation
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables
from dbd.logic.traversal import free_variables, quantify, substitute, universal_closure


def function_rules(rules: list[Rule], universe: Universe) -> Iterator[Rule]:
    concluded = {atom.predicate for rule in rules for atom in rule.conclusions}
    uses: dict[Symbol, list[tuple[Rule, Atom]]] = {graph: [] for graph in universe.graphs}
    for rule in rules:
        for atom in rule.premises:
            if atom.predicate in uses:
                uses[atom.predicate].append((rule, atom))
    is_small = len(universe.elements) <= SMALL_UNIVERSE
    for graph, function in universe.graphs.items():
        arguments = numbered_variables(graph.arity - 1)
        value, other = Atom(graph, (*arguments, "Y")), Atom(graph, (*arguments, "Z"))
        needed = TRUE if is_small else disjoin(_applied_to(arguments, *use) for use in uses[graph])
        has_value = universal_closure(Exists(("Y",), universe.meaning(value)))
        total = Rule([] if needed == TRUE else [needed], [], [value], partial(Step, has_value, "totality"))
        total.chosen = ("Y",)
        yield total
        if graph in concluded or (is_small and function in universe.signature.functions):
            same = equation("Y", "Z")
            unique = universal_closure(Or((Not(universe.meaning(value)), Not(universe.meaning(other)), same)))
            yield Rule([Not(same)], [value, other], [], partial(Step, unique, "functionality"))


def _applied_to(arguments: tuple[Variable, ...], rule: Rule, atom: Atom) -> Formula:
    """A condition on the arguments that holds wherever the rule looks at the function."""
    used = variables_of([Atom(atom.predicate, atom.arguments[:-1])])
    tables = [guard for guard in rule.guards if is_table(guard) and used.keys() & free_variables(guard)]
    return matching(atom.arguments[:-1], arguments, conjoin(tables))


def matching(pattern: tuple[Term, ...], targets: tuple[Term, ...], condition: Formula) -> Formula:
    """Some instance of the pattern that satisfies the condition equals the targets. Only their variables are free."""
    renaming: dict[Variable, Term] = {}
    equations = []
    for term, target in zip(pattern, targets, strict=True):
        value = renaming.setdefault(term, target) if isinstance(term, str) else term
        if value != target:
            equations.append(equation(target, value))
    local = {variable: f"{variable}'local" for variable in free_variables(condition) if variable not in renaming}
    return conjoin([*equations, quantify(Exists, local.values(), substitute(condition, renaming | local))])
