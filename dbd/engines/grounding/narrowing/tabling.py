"""Turning many rules into few, and stored predicates into guards, so that data costs rows and not plans."""

from __future__ import annotations

from array import array
from collections import Counter

from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Assignment, Extensions, Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom, Formula, Not, OneOf
from dbd.logic.terms import Constant, Symbol, Term, numbered_variables
from dbd.logic.traversal import replace_atoms

WORTH_A_TABLE = 3  # rules
CELL = "Cell'"


def grouped_by_shape(rules: list[Rule], universe: Universe) -> Rewritten:
    return Rewritten(grouped(rules))


def grouped(rules: list[Rule]) -> list[Rule]:
    """Rules that differ only in their constants become one rule, guarded by a table of those constants."""
    groups: dict[object, list[Rule]] = {}
    for rule in rules:
        if rule.chosen or not _constants(rule) or any(isinstance(guard, OneOf) for guard in rule.guards):
            groups[rule] = [rule]
        else:
            signs = tuple([isinstance(guard, Not) for guard in rule.guards])
            shapes = [(a.predicate, *[t if isinstance(t, str) else None for t in a.arguments]) for a in _atoms(rule)]
            groups.setdefault((signs, len(rule.premises), *shapes), []).append(rule)
    return [r for g in groups.values() for r in (g if len(g) < WORTH_A_TABLE else [_generalised(g)])]


def _atoms(rule: Rule) -> list[Atom]:
    guards = [guard.body if isinstance(guard, Not) else guard for guard in rule.guards]
    return [atom for atom in guards if isinstance(atom, Atom)] + rule.premises + rule.conclusions


def _constants(rule: Rule) -> list[Constant]:
    return [argument for atom in _atoms(rule) for argument in atom.arguments if isinstance(argument, int)]


def _generalised(group: list[Rule]) -> Rule:
    columns = list(zip(*map(_constants, group), strict=True))
    names: dict[tuple[int, ...], str] = {}  # equal columns share a variable, and a constant column keeps its value
    cells: list[Term] = [c[0] if len(set(c)) == 1 else names.setdefault(c, f"{CELL}{len(names)}") for c in columns]
    terms = iter(cells)

    def lifted(atom: Atom) -> Atom:
        return Atom(atom.predicate, tuple([a if isinstance(a, str) else next(terms) for a in atom.arguments]))

    guards = [replace_atoms(guard, lifted) for guard in group[0].guards]
    premises, conclusions = list(map(lifted, group[0].premises)), list(map(lifted, group[0].conclusions))
    if names:
        guards.append(OneOf(tuple(names.values()), array("i", [c for row in zip(*names, strict=True) for c in row])))
    rule = group[0].helper(guards, premises, conclusions)
    rule.members = group if names else group[:1]
    return rule


class StoredPredicates(Rewritten):
    """A predicate that only a block of facts concludes may as well be that table."""

    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        counts = Counter(atom.predicate for rule in rules for atom in rule.conclusions)
        self._stored = stored = {
            atom.predicate: rule.facts.rows
            for rule in rules
            for atom in rule.conclusions
            if rule.facts and counts[atom.predicate] == 1
        }
        universe.stored |= {id(rows): (predicate, rows) for predicate, rows in stored.items()}
        super().__init__([])
        for rule in rules:
            if not any(atom.predicate in stored for atom in rule.conclusions):
                tables = [OneOf(a.arguments, stored[a.predicate]) for a in rule.premises if a.predicate in stored]
                premises = [atom for atom in rule.premises if atom.predicate not in stored]
                self.rules.append(rule.changed(guards=[*rule.guards, *tables], premises=premises) if tables else rule)

    def restored(self, predicate: Symbol, after: Extensions, found: Assignment) -> Formula:
        rows = self._stored.get(predicate)
        return after(predicate) if rows is None else OneOf(numbered_variables(predicate.arity), rows)
