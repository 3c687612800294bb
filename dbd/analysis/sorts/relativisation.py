"""From a typed problem to an unsorted one that has a model just if it has.

    ![X:s]: F  becomes  ![X]: (sort_s(X) => F)          ?[X:s]: F  becomes  ?[X]: (sort_s(X) & F)

From a typed model, take the disjoint union of its sorts, in which a predicate is false of arguments of the wrong
sorts. All that is added to the problem is true there. From an unsorted model, take the extensions of the guards:
the added axioms make them nonempty, and closed under the functions. A problem of one sort needs no guards.

Source: Blanchette, Boehme, Popescu and Smallbone, Encoding Monomorphic and Polymorphic Types (2013): type guards.
"""

from __future__ import annotations

from collections.abc import Mapping

from dbd.analysis.definitions.conditions import as_biconditional
from dbd.analysis.sorts.overlapping import OverlappingSorts, closing_axioms
from dbd.analysis.sorts.sort_axioms import SortAxioms
from dbd.analysis.sorts.type_check import Typing
from dbd.datalog.guards import NONE, Guards, find_guards
from dbd.datalog.strata import strong_components
from dbd.logic.arithmetic import RELATIONS
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Implies, OneOf, conjoin
from dbd.logic.nesting import with_room
from dbd.logic.problem import Problem, TableAxiom, TypedProblem
from dbd.logic.terms import (
    Symbol,
    Variable,
    numbered_variables,
    substitute_terms,
    term_variables,
    variable_name,
    variable_sort,
)
from dbd.logic.traversal import LEAVES, Vocabulary, children, free_variables, with_arguments, with_children


def relativise(problem: Problem, deadline: Deadline) -> None:
    """Check `problem.typed`, and make the problem's statements anew from it. With numbers they stay typed."""
    with_room(lambda: _relativise(problem, deadline), deadline)


def _relativise(problem: Problem, deadline: Deadline) -> None:
    typed = problem.typed
    assert typed is not None
    typing = Typing(typed, deadline)
    tabled = (
        variable_sort(v)
        for each in typed.axioms
        if isinstance(each, TableAxiom)
        for v in getattr(each.formula, "variables", ())
    )
    typed.sorts = list(dict.fromkeys([*typing.members, *tabled]))
    if typed.is_closed and (typed.has_numbers or typed.cell_sorts):
        typed = typed.copied(typed.signature)
        typed.axioms += list(closing_axioms(typed))
    if typed.has_numbers:
        problem.axioms, problem.facts, problem.conjectures = typed.axioms[:], typed.facts[:], typed.conjectures[:]
    else:
        erase_sorts(typed, typing, problem, deadline)
        typed.translated = typed.beside(problem)


def erase_sorts(typed: TypedProblem, typing: Typing, result: Problem, deadline: Deadline) -> None:
    """If there are numbers, the result has a model if the typed problem has, but not the other way round."""
    if typed.compounds:
        from dbd.analysis.sorts.conditionals import remove_conditionals

        remove_conditionals(typed := typed.copied(typed.signature))
        typing = Typing(typed, deadline)
    overlaps = typed.has_numbers or typed.cell_sorts
    sorts = OverlappingSorts(typed, typing) if overlaps else SortAxioms(typed, typing, deadline)
    guarding = _Guarding(sorts, typed.signature.predicates if overlaps else typing.predicates)
    axioms = []
    for axiom in typed.axioms:
        deadline.check()
        if axiom not in sorts.superseded:
            axioms.append(axiom.saying(guarding.axiom(axiom.formula)))
    result.conjectures = [goal.saying(guarding.guarded(goal.formula)) for goal in typed.conjectures]
    result.axioms = [*sorts.statements(guarding.confined_by_definition()), *axioms]
    result.facts = sorts.facts()
    if result.typed:
        result.typed.guards, result.typed.grounds = {guard: sort for sort, guard in sorts.guards.items()}, sorts.grounds


def _prefix(formula: Forall | Exists) -> tuple[tuple[Variable, ...], Formula]:
    """The variables of a run of like quantifiers, and its body: no guard may come between those of a question.

    Of two with one name, the one that the body cannot reach is dropped, as no sort is empty.
    """
    variables, body = formula.variables, formula.body
    while isinstance(body, (Forall, Exists)) and type(body) is type(formula):
        variables, body = variables + body.variables, body.body
    free = set(free_variables(body))
    reachable = {variable_name(variable): variable for variable in (*variables, *filter(free.__contains__, variables))}
    return tuple(reachable.values()), body


class _Guarding:
    """The guard of a sort without a closure is left out where an atom implies it, so that tables stay evaluable."""

    def __init__(self, sorts: SortAxioms | OverlappingSorts, predicates: Mapping[Symbol, object]) -> None:
        self._sorts = sorts
        heads = {predicate: numbered_variables(predicate.arity) for predicate in predicates}
        self._atoms = {predicate: (head, Guards(frozenset(head), NONE)) for predicate, head in heads.items()}
        self._atoms |= {relation: (numbered_variables(relation.arity), Guards(NONE, NONE)) for relation in RELATIONS}
        self._definitions: dict[Symbol, list[Symbol]] = {}  # the predicates that each one's first definition uses

    def axiom(self, formula: Formula) -> Formula:
        """A definition gets its guards on the right, so that it defines its predicate on all elements."""
        if isinstance(formula, And):
            return And(tuple([self.axiom(part) for part in formula.parts]))
        matrix: Formula = formula
        while isinstance(matrix, Forall):
            matrix = matrix.body
        sides = children(matrix) if isinstance(matrix, Iff) and self._sorts.guards else ()
        head = next((side for side in sides if isinstance(side, Atom) and side.predicate in self._atoms), None)
        if not (
            head
            and head.arguments
            and head.predicate not in RELATIONS
            and (found := as_biconditional(formula, head.predicate))
        ):
            return self.guarded(formula)
        variables, body = found
        self._definitions.setdefault(head.predicate, list(Vocabulary([body]).predicates))
        guarded = conjoin([*self._guards(variables, body, True), self.guarded(body)])
        return Forall(tuple(map(variable_name, variables)), Iff(self.guarded(head), guarded))

    def confined_by_definition(self) -> set[Symbol]:
        """The predicates that their definitions make false outside their sorts, with no circle in the reasoning."""
        return {part[0] for part in strong_components(self._definitions) if len(part) == 1} & self._definitions.keys()

    def guarded(self, formula: Formula) -> Formula:
        if isinstance(formula, LEAVES):
            renaming = {variable: variable_name(variable) for variable in term_variables(formula.arguments)}
            return with_arguments(formula, substitute_terms(formula.arguments, renaming)) if renaming else formula
        if not isinstance(formula, (Forall, Exists)):
            return with_children(formula, [self.guarded(child) for child in children(formula)])
        variables, matrix = _prefix(formula)
        body, guards = self.guarded(matrix), self._guards(variables, matrix, isinstance(formula, Exists))
        if guards:
            body = conjoin([*guards, body]) if isinstance(formula, Exists) else Implies(conjoin(guards), body)
        return type(formula)(tuple(map(variable_name, variables)), body)

    def _guards(self, variables: tuple[Variable, ...], body: Formula, value: bool) -> list[Formula]:
        """The guards of the variables, less some that hold anyway when the body has this value."""
        if not self._sorts.guards:
            return []
        optional = [v for v in variables if isinstance(body, OneOf) or variable_sort(v) not in self._sorts.closures]
        implied = find_guards(body, self._atoms) if optional else None
        guards: list[Formula] = []
        for variable in variables:
            guard = self._sorts.guards.get(variable_sort(variable))
            if guard and not (implied and variable in optional and implied.confines([variable], value)):
                self._sorts.used.add(guard)
                guards.append(Atom(guard, (variable_name(variable),)))
        return guards
