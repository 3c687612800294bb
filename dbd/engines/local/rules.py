"""A problem as Horn rules and ground facts.

A negative clause concludes ABSURD. Equality becomes an ordinary predicate with its usual axioms; where no clause
concludes an equation, reflexivity is enough.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from dbd.analysis.clausify.clause import Clause
from dbd.analysis.clausify.clausifier import Clausifier, fact_clauses
from dbd.analysis.task import Task
from dbd.logic.formulas import Atom, equation
from dbd.logic.hints import NamedTuple
from dbd.logic.problem import Facts
from dbd.logic.terms import (
    EQUALITY,
    Application,
    Constant,
    Symbol,
    Term,
    Variable,
    numbered_variables,
    subterms,
    term_variables,
)
from dbd.logic.traversal import Vocabulary

ABSURD = Atom(Symbol("$absurd", 0), ())
CONJECTURE_DENIED = Atom(Symbol("$conjecture_denied", 0), ())
_OBJECT = Symbol("$distinct_object", 1)


class Rule(NamedTuple):
    """`body` implies `head` wherever the two variables of each pair in `apart` are different terms.

    A rule without a `clause` is logically valid.
    """

    head: Atom
    body: tuple[Atom, ...] = ()
    clause: Clause | None = None
    apart: tuple[tuple[Variable, Variable], ...] = ()

    @property
    def terms(self) -> tuple[Term, ...]:
        return tuple([term for atom in (self.head, *self.body) for term in atom.arguments])


def ground_terms(rules: list[Rule]) -> dict[Term, None]:
    """The terms without variables that the rules contain."""
    return {term: None for rule in rules for term in subterms(rule.terms) if not term_variables((term,))}


class HornTheory:
    """`facts` and `goal_facts` are ground atoms; the rules of the negated conjecture wait for CONJECTURE_DENIED.

    `schemas` are the rules with variables, on which locality depends: ground clauses only ever add facts about
    mentioned terms. `is_whole` says that no clause was left out for not being Horn.
    """

    def __init__(self, task: Task) -> None:
        self.rules: list[Rule] = []
        self.schemas: list[Rule] = []
        self.facts: dict[Atom, Clause | None] = {}
        self.goal_facts: dict[Atom, Clause | None] = {CONJECTURE_DENIED: None}
        self.is_whole = True
        self._denied: dict[Symbol, Symbol] = {}
        self._atoms: list[Atom] = []
        self._concludes_equations = False
        clausifier = Clausifier(task.problem.signature, None, task.budget)
        for sentence in task.sentences:
            facts = sentence.source if isinstance(sentence.source, Facts) else None
            for clause in clausifier.each_clause(task.step_for(sentence)) if facts is None else fact_clauses(facts):
                task.budget.check()
                self._add(clause, is_goal=False)
        has_negative_axiom = any(rule.head == ABSURD for rule in self.rules)
        for sentence in task.goals:
            for clause in clausifier.each_clause(task.step_for(sentence)):
                self._add(clause, is_goal=True)
        objects = task.problem.signature.names.distinct_objects() if self._concludes_equations else ()
        self.may_be_contradictory = has_negative_axiom or len(objects) > 1
        self._keep_apart(list(map(Constant, objects)))
        self._add_equality()

    def _add(self, clause: Clause, is_goal: bool) -> None:
        heads = [Atom(predicate, arguments) for positive, predicate, arguments in clause.literals if positive]
        body = tuple([Atom(predicate, arguments) for positive, predicate, arguments in clause.literals if not positive])
        if len(heads) > 1:
            self.is_whole = False
            return
        rule = Rule(heads[0] if heads else ABSURD, body, clause)
        self._atoms += (*heads, *body)
        self._concludes_equations |= rule.head.predicate == EQUALITY
        facts = self.goal_facts if is_goal else self.facts
        if term_variables(rule.terms):
            self.schemas.append(rule)
        elif len(clause.literals) == 1:
            facts.setdefault(heads[0] if heads else self._denial(body[0]), clause)
            return
        self.rules.append(rule._replace(body=(*body, CONJECTURE_DENIED)) if is_goal else rule)

    def _denial(self, atom: Atom) -> Atom:
        """A fact that says the atom is false, so that all such facts of a predicate share one rule."""
        predicate = atom.predicate
        if predicate not in self._denied:
            denied = self._denied[predicate] = Symbol(f"$not {predicate.name}", predicate.arity)
            variables = numbered_variables(predicate.arity)
            self.rules.append(Rule(ABSURD, (Atom(predicate, variables), Atom(denied, variables))))
        return Atom(self._denied[predicate], atom.arguments)

    def _keep_apart(self, objects: list[Constant]) -> None:
        if len(objects) > 1:
            self.facts.update({Atom(_OBJECT, (name,)): None for name in objects})
            body = (equation("X", "Y"), Atom(_OBJECT, ("X",)), Atom(_OBJECT, ("Y",)))
            self.rules.append(Rule(ABSURD, body, apart=(("X", "Y"),)))

    def _add_equality(self) -> None:
        if any(atom.predicate == EQUALITY for atom in self._atoms):
            others = _equality_axioms(Vocabulary(self._atoms)) if self._concludes_equations else ()
            axioms = list(chain([Rule(equation("X", "X"))], others))
            self.rules += axioms
            self.schemas += axioms


def _equality_axioms(vocabulary: Vocabulary) -> Iterator[Rule]:
    yield Rule(equation("Y", "X"), (equation("X", "Y"),))
    yield Rule(equation("X", "Z"), (equation("X", "Y"), equation("Y", "Z")))
    for function in vocabulary.functions:
        # All arguments at once: the terms in between need not be mentioned.
        left, right = numbered_variables(function.arity, "X"), numbered_variables(function.arity, "Y")
        yield Rule(
            equation(Application(function, left), Application(function, right)), tuple(map(equation, left, right))
        )
    for predicate in vocabulary.predicates:
        variables = numbered_variables(predicate.arity)
        for place, variable in enumerate(variables):
            changed = Atom(predicate, (*variables[:place], "Y", *variables[place + 1 :]))
            yield Rule(changed, (Atom(predicate, variables), equation(variable, "Y")))
