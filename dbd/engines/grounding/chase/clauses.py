"""Horn clauses as flat rules over elements that may yet turn out to be equal.

A complete predicate is a guard. So is its negation, and a difference, but only of what a table confines to names:
of any other element, being in a table is a disjunction of equations.
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.engines.grounding.translation.universe import graph_of
from dbd.logic.formulas import Atom, Formula, Not, OneOf
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, substitute_terms, term_variables


class NotHornError(Exception):
    """A clause leaves a choice."""


def is_graph(predicate: Symbol) -> bool:
    return predicate.name.startswith("=") and predicate != EQUALITY


def horn_rule(literals: Iterable[Literal], theory: CompleteTheory, table: OneOf | None = None) -> Rule:
    """Its premises are flat, and match the values that functions have so far. Its conclusion is as it was written."""
    body, flat = Body(), []
    solved, same = _without_equations(list(literals))
    for literal in solved:
        flat.append(literal if literal.positive else literal._replace(arguments=body.flat(literal.arguments)))
    cells = body.flat(substitute_terms(table.arguments, same)) if table else ()
    literals, same = _without_equations(flat + [Literal(False, a.predicate, a.arguments) for a in body.atoms])
    guards: list[Formula] = [OneOf(substitute_terms(cells, same), table.rows)] if table else []
    atoms = [Atom(literal.predicate, literal.arguments) for literal in literals if not literal.positive]
    guards += [atom for atom in atoms if theory.is_complete_for(atom.predicate)]
    named = variables_of(g for g in guards if isinstance(g, Atom) or theory.domain.are_names(_rows(g)))
    conclusions: list[Atom] = []
    for atom in [Atom(literal.predicate, literal.arguments) for literal in literals if literal.positive]:
        is_evaluated = atom.predicate == EQUALITY or theory.is_complete_for(atom.predicate)
        if is_evaluated and all(a in named or (isinstance(a, int) and theory.is_name(a)) for a in atom.arguments):
            guards.append(Not(atom))
        elif conclusions or theory.is_complete_for(atom.predicate):
            raise NotHornError
        else:
            conclusions.append(atom)
    return Rule(guards, [atom for atom in atoms if not theory.is_complete_for(atom.predicate)], conclusions)


def _without_equations(literals: list[Literal]) -> tuple[list[Literal], dict[Variable, Term]]:
    """With what the premises `X = t` say of their variables put in, and those values."""
    same: dict[Variable, Term] = {}
    while solved := next(filter(None, map(_solved, literals)), None):
        literals = [each._replace(arguments=substitute_terms(each.arguments, solved)) for each in literals]
        literals = [each for each in literals if each.positive or not _is_identity(each)]
        same = dict(zip(same, substitute_terms(tuple(same.values()), solved), strict=True)) | solved
    return literals, same


def _rows(table: Formula) -> Iterable[int]:
    assert isinstance(table, OneOf)
    return table.rows


def _is_identity(literal: Literal) -> bool:
    return literal.predicate == EQUALITY and literal.arguments[0] == literal.arguments[1]


def _solved(literal: Literal) -> dict[Variable, Term] | None:
    """What a premise `X = t` says of X."""
    if literal.predicate == EQUALITY and not literal.positive:
        for variable, term in literal.arguments, literal.arguments[::-1]:
            if isinstance(variable, str) and variable not in term_variables((term,)):
                return {variable: term}
    return None


class Body:
    """Atoms without applications: each has a variable for its value, and an atom of its function's graph."""

    def __init__(self, stem: str = "Value") -> None:
        self.atoms: list[Atom] = []
        self._stem = stem
        self._values: dict[Term, Variable] = {}

    def flat(self, terms: tuple[Term, ...]) -> tuple[Term, ...]:
        return tuple([self._value(term) if isinstance(term, Application) else term for term in terms])

    def _value(self, term: Application) -> Variable:
        if term not in self._values:
            arguments = self.flat(term.arguments)
            self._values[term] = f"{self._stem}'{len(self._values)}"
            self.atoms.append(Atom(graph_of(term.function), (*arguments, self._values[term])))
        return self._values[term]


def is_anchored(rule: Rule) -> bool:
    """Whether the body fails if a variable is an element of which nothing holds, to which all unknown values go."""
    ordinary = [atom for atom in rule.premises if atom.predicate != EQUALITY and not is_graph(atom.predicate)]
    anchored = set(variables_of([*filter(is_table, rule.guards), *ordinary]))
    links = [atom for atom in rule.premises if atom not in ordinary]
    while found := [atom for atom in links if any(a in anchored or isinstance(a, int) for a in _ends(atom))]:
        anchored.update(variables_of(found))
        links = [atom for atom in links if atom not in found]
    return anchored.issuperset(rule.variables)


def _ends(link: Atom) -> tuple[Term, ...]:
    return link.arguments if link.predicate == EQUALITY else link.arguments[-1:]
