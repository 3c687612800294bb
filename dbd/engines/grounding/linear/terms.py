"""From terms to sums of integer unknowns and of truths.

An element of a sort is the number of its constant. A count or a `$ite` is a sum over the truths of formulas. What is
not linear as it stands, such as a greatest value or a quotient, becomes a new unknown with a sentence that defines it.
"""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.numbers.theory import NumberTheory
from dbd.datalog.numbers.builtins import AT_MOST, BELOW, EQUAL, UNEQUAL
from dbd.engines.grounding.linear._system import Sums
from dbd.engines.grounding.linear.contexts import Context
from dbd.engines.grounding.linear.formulas import Formulas, Literals, UnsuitedError
from dbd.logic import arithmetic
from dbd.logic.arithmetic import DIFFERENCE, INT, INTEGERS, MINUS, NUMBERS, OPERATIONS, PRODUCT, Number
from dbd.logic.compounds import Aggregate, Conditional, instance_of
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import (
    TRUE,
    And,
    Atom,
    Exists,
    Forall,
    Formula,
    Implies,
    Not,
    OneOf,
    Or,
    conjoin,
    equation,
    negate,
)
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.linear import linear
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, Variable, term_variables
from dbd.logic.traversal import free_variables

Expression: TypeAlias = Callable[[], Sums]
BOTH = 0  # a direction: 1 if a sum may be overrated, -1 if it may be underrated


class Definition(NamedTuple):
    function: Symbol
    assertion: Literals


class Grounder(Formulas):
    """`definitions` has those of the new unknowns, each after the ones that it uses."""

    def __init__(self, theory: NumberTheory, sentences: list[Formula], deadline: Deadline) -> None:
        super().__init__(theory, sentences, deadline)
        self.definitions: list[Definition] = []
        self._defined: dict[object, Application] = {}

    def _number(self, value: Number) -> Term:
        return self.theory.numerals.constant(value, INT)

    def _comparison(self, atom: Atom, is_positive: bool, context: Context, is_asserted: bool) -> Literals:
        if atom.predicate.arity != 2:
            raise UnsuitedError
        values: dict[Term, Variable] = {}
        left, right = (self._with_values(side, values) for side in atom.arguments)
        if values:
            claim = Atom(atom.predicate, (left, right))
            naming = conjoin(equation(variable, term) for term, variable in values.items())
            named = Forall(tuple(values.values()), Implies(naming, claim if is_positive else Not(claim)))
            return self.compile(self.normal(named), context, is_asserted)
        if atom.predicate != EQUALITY:
            relation = BELOW if (atom.predicate == arithmetic.LESS) == is_positive else AT_MOST
            left, right = (left, right) if is_positive else (right, left)
        elif self._has_truths(left) or self._has_truths(right):
            both = And((Atom(arithmetic.AT_MOST, (left, right)), Atom(arithmetic.AT_MOST, (right, left))))
            return self.compile(self.normal(both if is_positive else Not(both)), context, is_asserted)
        else:
            relation = EQUAL if is_positive else UNEQUAL
        sums = self._combined([(1, (), left), (-1, (), right)], context, 1)
        return lambda: self.system.compare(sums(), relation, is_asserted)

    def _with_values(self, term: Term, values: dict[Term, Variable]) -> Term:
        """With a variable for each greatest subterm that the database can compute."""
        if not isinstance(term, Application):
            return term
        if not self.is_known_term(term):
            return Application(term.function, tuple([self._with_values(each, values) for each in term.arguments]))
        if term not in values:
            values[term] = self.contexts.fresh(self.theory.sorts.of(term))
        return values[term]

    def _has_truths(self, term: Term) -> bool:
        if not isinstance(term, Application):
            return False
        is_sum = term.function in self.theory.compounds or term.function in self.theory.graphs
        is_nested = term.function not in OPERATIONS and any(isinstance(each, Application) for each in term.arguments)
        return is_sum or is_nested or any(map(self._has_truths, term.arguments))

    def _combined(
        self, parts: list[tuple[Number, tuple[Variable, ...], Term]], context: Context, direction: int
    ) -> Expression:
        """The sum of terms, each times a number and some variables."""
        pieces: list[tuple[Number, list[int], Expression]] = []
        while parts:
            factor, variables, term = parts.pop()
            form, slots = linear(term, self.theory.numerals.value), context.slots(variables)
            pieces += (
                [(factor * form.constant, slots, lambda: Sums(len(context.rows)).add_ones())] if form.constant else []
            )
            for each, coefficient in form.multiples.items():
                scale = factor * coefficient
                if further := self._factored(each):
                    parts.append((scale, variables + further[0], further[1]))
                else:
                    own = BOTH if variables else direction if scale > 0 else -direction
                    pieces.append((scale, slots, self._summand(each, context, own)))

        def sums() -> Sums:
            total = Sums(len(context.rows))
            for factor, slots, piece in pieces:
                total.add_multiple(piece(), factor, self.theory.stock.numbers, context.rows, slots)
            return total

        return sums

    def _factored(self, term: Term) -> tuple[tuple[Variable, ...], Term] | None:
        """Variables and a simpler term, whose product is this one."""
        if isinstance(term, str):
            return ((term,), self._number(1)) if self.theory.sorts.of(term) in NUMBERS else None
        if not isinstance(term, Application) or term.function not in OPERATIONS:
            return None
        if term.function.name in ("$to_rat", "$to_real") and self.theory.sorts.of(term.arguments[0]) != arithmetic.REAL:
            return (), term.arguments[0]
        for factor, other in (term.arguments, term.arguments[::-1]) if term.function == PRODUCT else ():
            if isinstance(factor, str):
                return (factor,), other
        return (), self._operation(term)

    def _summand(self, term: Term, context: Context, direction: int) -> Expression:
        if not isinstance(term, Application):
            return lambda: Sums(len(context.rows)).add_elements(context.rows, context.slots([term])[0])
        function = term.function
        if function in self.theory.compounds:
            return self._compound(term, context, direction)
        if any(isinstance(argument, Application) for argument in term.arguments):
            return self._by_cases(term, context, direction)
        if (sort := self.theory.sorts.result(function.name)) in NUMBERS and sort not in INTEGERS:
            raise UnsuitedError
        self.contexts.derive(rows := self.contexts.of_symbol(function), term.arguments, context)
        return lambda: Sums(len(context.rows)).add_integers(context.places(term.arguments, rows), self.first[function])

    def _by_cases(self, term: Application, context: Context, direction: int) -> Expression:
        """A function of unknowns: the sum over the values of its arguments, just one of which they have."""
        function = term.function
        variables = tuple(map(self.contexts.fresh, self.theory.sorts.arguments(function)))
        claim = conjoin(map(equation, variables, term.arguments))
        if function in self.theory.database.program.lookups:  # its missing values are taken to be 0
            claim = conjoin([claim, OneOf(variables, self.theory.database.program.lookups[function].keys.rows())])
            self.is_exact = False
        elif any(isinstance(t, Application) and self.theory.sorts.of(t) in NUMBERS for t in term.arguments):
            raise UnsuitedError
        for variable, argument in zip(variables, term.arguments, strict=True):
            if isinstance(argument, Application) and (sort := self.theory.sorts.of(argument)) not in NUMBERS:
                claim = conjoin([claim, OneOf((variable,), self.elements(sort))])
                if sort not in self.theory.closures:
                    self.assumed.add(sort)
        return self.total(variables, claim, Application(function, variables), context, direction)

    def _compound(self, term: Application, context: Context, direction: int) -> Expression:
        compound = instance_of(self.theory.compounds[term.function], term.arguments)
        if isinstance(compound, Conditional):
            then = self.total((), compound.condition, compound.then, context, direction)
            otherwise = self.total((), negate(compound.condition), compound.otherwise, context, direction)
            return lambda: self._added(then(), otherwise(), context)
        if compound.kind in ("$$min", "$$max"):
            return self._summand(self._extreme(term, compound), context, direction)
        value = self._number(1) if compound.kind == "$$count" else compound.variables[0]
        return self.total(compound.variables, compound.body, value, context, direction)

    def _added(self, sums: Sums, other: Sums, context: Context) -> Sums:
        sums.add_multiple(other, 1, self.theory.stock.numbers, context.rows, [])
        return sums

    def total(
        self, variables: tuple[Variable, ...], body: Formula, term: Term, context: Context, direction: int
    ) -> Expression:
        """The sum of the term over the values of the variables that satisfy the body."""
        value = self.theory.numerals.value(term)
        if value == 0:
            return lambda: Sums(len(context.rows))
        truth = BOTH if value is None else direction if value > 0 else -direction
        scope = self.scope(variables, self.normal(body), term, context, is_asserted=truth != 1)
        assert scope.term is not None
        values: dict[Term, Variable] = {}
        summand, inner = self._with_values(scope.term, values), scope.inner
        if values:
            naming = conjoin(equation(variable, each) for each, variable in values.items())
            inner = self.contexts.extended(inner, tuple(values.values()), self.contexts.ways(naming, True))
        if scope.rest == TRUE:
            sums = self._combined([(1, (), summand)], inner, direction)
        elif isinstance(summand, Application):
            sums = self._summand(self._gated(scope.rest, summand), inner, direction)
        else:
            sums = self._weighted(scope.rest, summand, inner, truth)

        def totals() -> Sums:
            keys = scope.keys
            own = sums().totals(inner.places(keys.variables, keys.rows), len(keys.rows))
            return own.at(context.places(keys.variables, keys.rows))

        return totals

    def _weighted(self, formula: Formula, weight: Term, context: Context, direction: int) -> Expression:
        if self.theory.sorts.of(weight) not in NUMBERS or self.theory.sorts.is_cell(weight):
            return self._summand(self._gated(formula, weight), context, direction)
        under = self.compile(formula, context) if direction != 1 else None
        denial = self.compile(self.normal(negate(formula)), context) if direction != -1 else None
        factor, variables = self.theory.numerals.value(weight), [weight] if isinstance(weight, str) else []

        def sums() -> Sums:
            columns = ([under()] if under else []) + ([denial().negated()] if denial else [])
            truths, total = Sums(len(context.rows)).add_truths(columns[0], columns[-1]), Sums(len(context.rows))
            total.add_multiple(truths, factor or 1, self.theory.stock.numbers, context.rows, context.slots(variables))
            return total

        return sums

    # New unknowns

    def _define(self, key: object, variables: tuple[Variable, ...], sentence: Callable[[Term], Formula]) -> Application:
        if key not in self._defined:
            term = self._defined[key] = self.theory.sorts.declare("unknown", variables, INT)
            context = Context(variables, self.contexts.of_symbol(term.function))
            assertion = self.compile(self.normal(sentence(term)), context, True)
            self.definitions.append(Definition(term.function, assertion))
        return self._defined[key]

    def _check_whole(self, term: Term) -> None:
        if (sort := self.theory.sorts.of(term)) in NUMBERS and sort not in INTEGERS:
            raise UnsuitedError

    def _gated(self, formula: Formula, term: Term) -> Application:
        """The term where the formula holds, and 0 elsewhere."""
        self._check_whole(term)
        variables = free_variables(And((formula, equation(term, term))))
        zero = self._number(0)
        return self._define(
            (formula, term),
            variables,
            lambda new: And((Implies(formula, equation(new, term)), Implies(negate(formula), equation(new, zero)))),
        )

    def _extreme(self, term: Application, aggregate: Aggregate) -> Application:
        self._check_whole(value := aggregate.variables[0])
        variables, body = aggregate.variables, aggregate.body

        def sentence(new: Term) -> Formula:
            pair = (value, new) if aggregate.kind == "$$max" else (new, value)
            is_reached = Exists(variables, conjoin([body, Atom(arithmetic.AT_MOST, pair[::-1])]))
            is_empty = And((Not(Exists(variables, body)), equation(new, self._number(0))))
            return And((Forall(variables, Implies(body, Atom(arithmetic.AT_MOST, pair))), Or((is_reached, is_empty))))

        return self._define(term, tuple(term_variables(term.arguments)), sentence)

    def _operation(self, term: Application) -> Term:
        name, (top, *rest), variables = term.function.name, term.arguments, tuple(term_variables(term.arguments))
        self._check_whole(term)
        self._check_whole(top)
        if name == "$abs":
            is_negative, opposite = Atom(arithmetic.LESS, (top, self._number(0))), Application(MINUS, (top,))
            return self._define(
                term,
                variables,
                lambda new: And(
                    (Implies(is_negative, equation(new, opposite)), Implies(Not(is_negative), equation(new, top)))
                ),
            )
        bottom = self.theory.numerals.value(rest[0]) if rest else None
        if not bottom or not (name.endswith("_e") or (name.endswith("_f") and bottom > 0)):
            raise UnsuitedError

        def remainder(quotient: Term) -> Term:
            return Application(DIFFERENCE, (top, Application(PRODUCT, (rest[0], quotient))))

        def sentence(new: Term) -> Formula:
            ends = self._number(0), self._number(max(bottom, -bottom))
            return And(
                (Atom(arithmetic.AT_MOST, (ends[0], remainder(new))), Atom(arithmetic.LESS, (remainder(new), ends[1])))
            )

        quotient = self._define((top, bottom), variables, sentence)
        return quotient if name.startswith("$quotient") else remainder(quotient)
