"""Saturation with integers: it can only refute.

The problem loses its sorts and gains some axioms of arithmetic. Each given clause is first evaluated, and its sums
are normalised; that replaces it if it gets shorter or loses a variable.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.numbers.folding import Folding
from dbd.analysis.sorts.relativisation import erase_sorts
from dbd.analysis.sorts.sorting import Sorts, formulas_of
from dbd.analysis.sorts.type_check import Typing
from dbd.datalog.numbers.numerals import Numerals
from dbd.logic.arithmetic import AT_MOST, INT, LESS, OPERATIONS, PRODUCT, RAT, REAL, SUM, computed
from dbd.logic.compounds import mapped
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, Implies, Not, Or, equation
from dbd.logic.linear import Linear, difference, linear
from dbd.logic.problem import Problem, Statement
from dbd.logic.terms import EQUALITY, Application, Term, substitute_terms, subterms, term_variables
from dbd.logic.traversal import Vocabulary, leaves, replace_atoms, universal_closure

MOST_AXIOMS_A_SENTENCE = 4  # so that a small problem is not lost among them


def has_only_integers(problem: Problem) -> bool:
    assert problem.typed is not None
    sorts = Sorts(problem.signature.names, problem.typed.declarations)
    formulas = [*formulas_of(problem), *(fact for facts in problem.facts for fact in facts.instances())]
    terms = (term for formula in formulas for leaf in leaves(formula) for term in subterms(leaf.arguments))
    return {RAT, REAL}.isdisjoint(map(sorts.of, terms))


def with_axioms(problem: Problem, deadline: Deadline) -> Problem:
    """An unsorted problem that has a model if this one has."""
    assert problem.typed is not None
    typed, result = problem.typed.copied(problem.signature), Problem(problem.signature)
    typed.axioms, typed.facts, typed.conjectures = problem.axioms[:], problem.facts, problem.conjectures
    rewriting = Rewriting(Numerals(problem.signature.names))
    fold = Folding(Sorts(problem.signature.names, typed.declarations), rewriting.numerals).formula
    typed.compounds = {head: mapped(compound, fold) for head, compound in typed.compounds.items()}
    typed.axioms, typed.conjectures = (
        [each.saying(fold(each.formula)) for each in part] for part in (typed.axioms, typed.conjectures)
    )
    erase_sorts(typed, Typing(typed, deadline), result, deadline)
    result.axioms, result.conjectures = (
        [each.saying(replace_atoms(each.formula, rewriting.atom)) for each in statements]
        for statements in (result.axioms, result.conjectures)
    )
    vocabulary = Vocabulary(each.formula for each in (*result.axioms, *result.conjectures))
    axioms = list(_axioms(vocabulary, rewriting.numerals))[: MOST_AXIOMS_A_SENTENCE * (2 + len(result.axioms))]
    result.axioms += [Statement("arithmetic", "axiom", universal_closure(axiom)) for axiom in axioms]
    problem.signature.functions |= Vocabulary(axioms).functions | vocabulary.functions
    return result


def _axioms(vocabulary: Vocabulary, numerals: Numerals) -> Iterator[Formula]:
    """For the symbols in use, the most useful first."""

    def less(left: Term, right: Term) -> Atom:
        return Atom(LESS, (left, right))

    def plus(left: Term, right: Term) -> Term:
        return Application(SUM, (left, right))

    one = numerals.constant(1, INT)
    if LESS in vocabulary.predicates:
        yield Or((Not(less("X", "Y")), Not(less("Y", "Z")), less("X", "Z")))
        yield Or((less("X", "Y"), less("Y", "X"), equation("X", "Y")))
        yield Or((less("X", "Y"), less("Y", plus("X", one))))
        yield Or((Not(less("X", "Y")), Not(less("Y", plus("X", one)))))
    if SUM in vocabulary.functions:
        yield equation(plus("X", "Y"), plus("Y", "X"))
        yield equation(plus(plus("X", "Y"), "Z"), plus("X", plus("Y", "Z")))
    if SUM in vocabulary.functions and LESS in vocabulary.predicates:
        yield Implies(less("X", "Y"), less(plus("X", "Z"), plus("Y", "Z")))
    if PRODUCT in vocabulary.functions:
        products = [Application(PRODUCT, pair) for pair in (("X", "Y"), ("Y", "X"), ("X", "Z"), ("X", plus("Y", "Z")))]
        yield equation(products[0], products[1])
        yield equation(products[3], plus(products[0], products[2]))


class Rewriting:
    def __init__(self, numerals: Numerals) -> None:
        self.numerals = numerals

    def _term(self, term: Term) -> Term:
        if not isinstance(term, Application):
            return term
        term = Application(term.function, tuple([self._term(argument) for argument in term.arguments]))
        if term.function not in OPERATIONS:
            return term
        values = [value for value in map(self.numerals.value, term.arguments) if value is not None]
        if len(values) == len(term.arguments) and (value := computed(term.function.name, values)) is not None:
            return self.numerals.constant(value, INT)
        return self._sum(linear(term, self.numerals.value))

    def _sum(self, form: Linear) -> Term:
        pairs = sorted(form.multiples.items(), key=lambda pair: repr(pair[0]))
        terms = [t if c == 1 else Application(PRODUCT, (self.numerals.constant(c, INT), t)) for t, c in pairs]
        terms += [self.numerals.constant(form.constant, INT)] if form.constant or not terms else []
        return reduce(lambda left, right: Application(SUM, (left, right)), terms)

    def _literal(self, literal: Literal) -> Literal | bool:
        positive, predicate, arguments = literal
        arguments = tuple([self._term(argument) for argument in arguments])
        if predicate == AT_MOST:
            positive, predicate, arguments = not positive, LESS, arguments[::-1]
        if predicate not in (LESS, EQUALITY):
            return Literal(positive, predicate, arguments)
        form = difference(arguments[0], arguments[1], self.numerals.value)
        if not form.multiples:
            return positive == (form.constant < 0 if predicate == LESS else form.constant == 0)
        left = Linear({term: c for term, c in form.multiples.items() if c > 0})
        if not left.multiples:
            left.constant = form.constant
        return Literal(positive, predicate, (self._sum(left), self._sum(left.times(1).add(form, -1))))

    def atom(self, atom: Atom) -> Formula:
        literal = self._literal(Literal(True, atom.predicate, atom.arguments))
        return (TRUE if literal else FALSE) if isinstance(literal, bool) else literal.formula

    def clause(self, literals: list[Literal]) -> list[Literal] | None:
        """An equivalent clause; None if it is true."""
        found = list(dict.fromkeys(map(self._literal, literals)))
        if True in found:
            return None
        literals = [literal for literal in found if not isinstance(literal, bool)]
        for positive, predicate, arguments in literals:
            if predicate == EQUALITY and not positive:
                form = difference(arguments[0], arguments[1], self.numerals.value)
                for term, lead in form.multiples.items():
                    rest = form.times(-lead).add(Linear({term: 1}))
                    if isinstance(term, str) and lead in (1, -1) and term not in term_variables(tuple(rest.multiples)):
                        values = {term: self._sum(rest)}
                        return self.clause(
                            [each._replace(arguments=substitute_terms(each.arguments, values)) for each in literals]
                        )
        return literals
