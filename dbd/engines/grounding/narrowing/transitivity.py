"""Recognising transitive closures and equivalences, however their recursion is written."""

from __future__ import annotations

from dbd.engines.grounding.translation.rules import Rule
from dbd.logic.formulas import Atom, Formula, Not, equation
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Symbol, Term
from dbd.logic.traversal import free_variables, substitute


class Closure(NamedTuple):
    """The `recursion` makes the predicate transitive, or its least model so, on the elements X that meet `within`.

    If it has a rule for `symmetry`, it is symmetric on all elements.
    """

    predicate: Symbol
    recursion: Rule
    within: list[Formula]
    symmetry: Rule | None = None

    @property
    def is_stated(self) -> bool:
        """Whether the recursion is transitivity itself."""
        return sum(atom.predicate == self.predicate for atom in self.recursion.premises) == 2

    def confining(self, *terms: Term) -> list[Formula]:
        return [substitute(guard, {"X": term}) for term in terms for guard in self.within]

    def is_about_cycles(self, rule: Rule) -> bool:
        """Whether the rule says only that the predicate is irreflexive, asymmetric or antisymmetric, somewhere."""
        if rule.conclusions or any(atom.predicate != self.predicate for atom in rule.premises):
            return False
        ends = [atom.arguments for atom in rule.premises]
        return len(ends) <= 2 and ends[0] == ends[-1][::-1] and not any(isinstance(end, int) for end in ends[0])

    def forbids_cycles(self, rule: Rule) -> bool:
        """Whether it says so of all elements of the closure."""
        if not self.is_about_cycles(rule):
            return False
        start, end = rule.premises[0].arguments
        differ = [Not(equation(start, end)), Not(equation(end, start))] if start != end else []
        return {*self.confining(start, end), *differ}.issuperset(rule.guards)


def closure_of(predicate: Symbol, own: list[Rule]) -> Closure | None:
    """`own` are the rules that conclude the predicate."""
    plain = [rule for rule in own if rule.is_horn and rule.conclusions[0].predicate.arity == 2]
    symmetry = next(filter(_is_symmetry, plain), None)
    for rule in plain:
        if not _is_triangle(rule) or (within := _uniform_guards(rule)) is None:
            continue
        if _is_transitivity(rule) or symmetry:
            return Closure(predicate, rule, within, symmetry)
        if not within and any(map(_is_reflexivity, plain)):  # any other triangle then gives symmetry
            return Closure(predicate, rule, [], Rule([], [Atom(predicate, ("X", "Y"))], [Atom(predicate, ("Y", "X"))]))
    for recursion, base in (plain, plain[::-1]) if len(own) == len(plain) == 2 else ():
        if _extends_by(recursion, base):
            return Closure(predicate, recursion, [])
    return None


def _is_reflexivity(rule: Rule) -> bool:
    return not (rule.guards or rule.premises) and rule.conclusions[0].arguments == tuple(rule.variables * 2)


def _is_symmetry(rule: Rule) -> bool:
    (head,) = rule.conclusions
    return (
        not rule.guards and rule.premises == [Atom(head.predicate, head.arguments[::-1])] and len(rule.variables) == 2
    )


def _is_triangle(rule: Rule) -> bool:
    atoms = rule.premises + rule.conclusions
    if len(atoms) != 3 or len({atom.predicate for atom in atoms}) != 1 or len(rule.variables) != 3:
        return False
    sides = {frozenset(free_variables(atom)) for atom in atoms}
    return len(sides) == 3 == len(frozenset().union(*sides)) and all(len(side) == 2 for side in sides)


def _is_transitivity(triangle: Rule) -> bool:
    start, end = triangle.conclusions[0].arguments
    return all(atom.arguments[0] == start or atom.arguments[1] == end for atom in triangle.premises)


def _uniform_guards(triangle: Rule) -> list[Formula] | None:
    """What the guards ask of each variable alike, said of X. That the ends of a premise differ goes without saying."""
    ends = [atom.arguments[::step] for atom in triangle.premises for step in (1, -1)]
    idle = [Not(equation(*pair)) for pair in ends] if _is_transitivity(triangle) else []
    guards = [guard for guard in triangle.guards if guard not in idle]
    each = [[substitute(g, {v: "X"}) for g in guards if free_variables(g) == (v,)] for v in triangle.variables]
    return each[0] if sum(map(len, each)) == len(guards) and set(each[0]) == set(each[1]) == set(each[2]) else None


def _extends_by(recursion: Rule, base: Rule) -> bool:
    """Whether the one rule extends a path by the very step with which the other starts one."""
    (head,), ends = recursion.conclusions, base.conclusions[0].arguments
    middles = [variable for variable in recursion.variables if variable not in head.arguments]
    if len(middles) != 1 or len(free_variables(head)) != 2 or sorted(map(str, ends)) != sorted(base.variables):
        return False
    if any(atom.predicate == head.predicate for atom in base.premises):
        return False
    halves: list[tuple[Term, ...]] = [(head.arguments[0], middles[0]), (middles[0], head.arguments[1])]
    for path, step in halves, halves[::-1]:
        renaming = dict(zip(map(str, ends), step, strict=True))
        expected = {Atom(head.predicate, path), *(substitute(part, renaming) for part in base.guards + base.premises)}
        if {*recursion.guards, *recursion.premises} == expected:
            return True
    return False
