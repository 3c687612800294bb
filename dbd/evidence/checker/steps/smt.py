"""Formulas as SMT-LIB. What a structure knows is evaluated first, so a quantifier over a table becomes a junction."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from contextlib import suppress

from dbd.evidence.checker.models.evaluation import Evaluator
from dbd.evidence.checker.models.structure import FiniteStructure, Value
from dbd.evidence.checker.models.tests import UndeterminedError
from dbd.evidence.checker.results import UnsettledError
from dbd.evidence.checker.steps.operations import SORTS, is_linear, numeral, operation, relation
from dbd.logic.arithmetic import CALENDAR, NUMBERS, OPERATIONS, RAT, RELATIONS, base_sort, numeral_for
from dbd.logic.compounds import Aggregate, Conditional, instance_of
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf, Or, conjoin
from dbd.logic.normal_forms import negation_normal_form, spelled_out
from dbd.logic.terms import (
    EQUALITY,
    Constant,
    Head,
    Symbol,
    Term,
    Variable,
    split,
    substitute_terms,
    term_variables,
    variable_sort,
)
from dbd.logic.traversal import LEAVES, children, free_variables, quantify, substitute

Scope = Mapping[Variable, str]

CONNECTIVES = {Not: "not", And: "and true", Or: "or false", Implies: "=>", Iff: "="}


class Script:
    """`is_known` says which formulas the structure can evaluate, and only its `closed` sorts may be ranged over.

    Its predicates are put in place, but for the `recursive`. Unless the script `is_exact`, a model of it says nothing;
    unless it `is_sound`, its lack of one does not either.
    """

    def __init__(
        self,
        structure: FiniteStructure,
        is_known: Callable[[Formula], bool],
        closed: Container[str],
        recursive: Container[Head] = (),
    ) -> None:
        self.lines: list[str] = []
        self.is_exact = True
        self._structure = structure
        self._language = structure.language
        self._evaluator = Evaluator(structure)
        self._is_known, self._closed, self._recursive = is_known, closed, recursive
        self._words: dict[object, str] = {}
        self._variables = 0
        self._is_linear, self._has_rationals = True, False

    @property
    def is_sound(self) -> bool:
        """Reals stand for the rationals, which only a product can tell apart."""
        return self._is_linear or not self._has_rationals

    def add(self, sentence: Formula) -> None:
        self.lines.append(f"(assert {self._formula(sentence, {})})")

    def add_as_written(self, sentence: Formula) -> None:
        """For one that the structure has taken its knowledge from."""
        is_known, closed, self._is_known, self._closed = self._is_known, self._closed, lambda _: False, ()
        self.add(sentence)
        self._is_known, self._closed = is_known, closed

    def _word(self, key: object, declaration: Callable[[str], str]) -> str:
        if key not in self._words:
            word = self._words[key] = f"w{len(self._words)}"
            self.lines.append(declaration(word))
        return self._words[key]

    def _sort(self, sort: str) -> str:
        own = SORTS.get(base_sort(self._structure.aliases.get(sort, sort)))
        return own or self._word(sort, lambda word: f"(declare-sort {word} 0)")

    def _call(self, key: object, sorts: tuple[str, ...], result: str, parts: list[str]) -> str:
        signature = f"({' '.join(map(self._sort, sorts))}) {self._sort(result)}"
        word = self._word((key, signature), lambda word: f"(declare-fun {word} {signature})")
        return f"({word} {' '.join(parts)})" if parts else word

    def _is_settled(self) -> bool:
        return all(sort in self._closed for sort in self._evaluator.ranged)

    def _truth(self, sentence: Formula) -> bool | None:
        if not free_variables(sentence) and self._is_known(sentence):
            self._evaluator = self._evaluator if self._is_settled() else Evaluator(self._structure)
            with suppress(UnsettledError):
                is_true = self._evaluator.counterexample(sentence) is None
                return is_true if self._is_settled() else None
        return None

    def _cases(self, variables: tuple[Variable, ...], claim: Formula) -> tuple[list[dict[Variable, Term]], Formula]:
        """Values for those variables that the known conjuncts or their sorts confine, and the other conjuncts."""
        parts = claim.parts if isinstance(claim, And) else (claim,)
        known = [part for part in parts if set(variables).issuperset(free_variables(part)) and self._is_known(part)]
        for guards in known, [part for part in known if isinstance(part, (Atom, OneOf))], []:
            guarded = free_variables(guard := conjoin(guards))
            if bound := tuple([v for v in variables if v in guarded or variable_sort(v) in self._closed]):
                self._evaluator = self._evaluator if self._is_settled() else Evaluator(self._structure)
                with suppress(UnsettledError, UndeterminedError):
                    rows = self._evaluator.solutions(guard, (), bound)({})
                    if self._is_settled():
                        cases = [dict(zip(bound, map(self._constant, row, bound), strict=True)) for row in rows]
                        return cases, conjoin(part for part in parts if part not in guards)
        return [{}], claim

    def _constant(self, value: Value, variable: Variable) -> Term:
        sort = self._structure.aliases.get(sort := variable_sort(variable), sort)
        return self._language.names.intern(numeral_for(value, sort)) if sort in NUMBERS else Constant(value)

    def _formula(self, formula: Formula, scope: Scope) -> str:
        if isinstance(formula, (*LEAVES, Exists, Forall)) and (truth := self._truth(formula)) is not None:
            return "true" if truth else "false"
        if isinstance(formula, (Exists, Forall)):
            return self._quantified(formula, scope)
        if isinstance(formula, OneOf):
            return self._formula(spelled_out(formula), scope)
        if isinstance(formula, (Atom, Distinct)):
            return self._atom(formula, scope)
        return f"({CONNECTIVES[type(formula)]} {' '.join([self._formula(part, scope) for part in children(formula)])})"

    def _quantified(self, formula: Exists | Forall, scope: Scope) -> str:
        self._language.deadline.check()
        is_existential = isinstance(formula, Exists)
        cases, rest = self._cases(formula.variables, negation_normal_form(formula.body, is_existential))
        if cases != [{}]:
            each = (quantify(Exists, formula.variables, substitute(rest, values)) for values in cases)
            text = f"(or false {' '.join([self._formula(case, scope) for case in each])})"
            return text if is_existential else f"(not {text})"
        own = {variable: f"v{self._variables + number}" for number, variable in enumerate(formula.variables)}
        self._variables += len(own)
        self._has_rationals |= RAT in map(variable_sort, own)
        binders = " ".join([f"({word} {self._sort(variable_sort(variable))})" for variable, word in own.items()])
        return (
            f"({'exists' if is_existential else 'forall'} ({binders}) {self._formula(formula.body, {**scope, **own})})"
        )

    def _atom(self, atom: Atom | Distinct, scope: Scope) -> str:
        sorts, structure = self._language.sorts, self._structure
        if isinstance(atom, Distinct) or atom.predicate == EQUALITY or atom.predicate in RELATIONS:
            sort = sorts.common(atom.arguments)
            parts = [self._term(argument, sort, scope) for argument in atom.arguments]
            if isinstance(atom, Distinct):
                return f"(distinct {' '.join(parts)})" if len(parts) > 1 else "true"
            if text := relation(atom.predicate.name, base_sort(sort), parts):
                return text
            self.is_exact = False
            return self._call(atom.predicate, (sort,), "$o", parts)
        if atom.predicate in structure.predicates and atom.predicate not in self._recursive:
            variables, body = structure.predicates[atom.predicate]
            return self._formula(substitute(body, dict(zip(variables, atom.arguments, strict=True))), scope)
        due = sorts.arguments(atom.predicate)
        parts = [self._term(argument, sort, scope) for argument, sort in zip(atom.arguments, due, strict=True)]
        return "false" if structure.is_total else self._call(atom.predicate, due, "$o", parts)

    def _value(self, value: Value, sort: str) -> str:
        """A number, or an element that differs from every other."""
        if self._structure.is_infinite(sort):
            return numeral(value, self._sort(sort))
        word = self._call(value, (), sort, [])
        label = self._call("label", (sort,), "$int", [word])
        self._word(label, lambda _: f"(assert (= {label} {value}))")
        return word

    def _term(self, term: Term, due: str, scope: Scope) -> str:
        language, structure = self._language, self._structure
        if isinstance(term, str):
            return scope[term]
        (head, arguments), sort = split(term), due if language.sorts.is_cell(term) else language.sorts.of(term)
        if head in language.compounds:
            compound = instance_of(language.compounds[head], arguments)
            if isinstance(compound, Conditional):
                sides = [self._term(side, sort, scope) for side in (compound.then, compound.otherwise)]
                return f"(ite {self._formula(compound.condition, scope)} {' '.join(sides)})"
            if text := self._aggregate(compound, sort, scope):
                return text
            if structure.is_total:
                raise UnsettledError(f"nothing confines the variables of {compound.kind}")
            self.is_exact = False
        elif isinstance(head, int) or head.name in CALENDAR:
            is_name = not isinstance(head, int) or language.names.is_distinct_object(head)
            if is_name or structure.is_total or language.number(head) is not None:  # type: ignore[arg-type]
                return self._value(self._evaluator.terms.value(term)({}), sort)
        elif head in OPERATIONS:
            own = base_sort(language.sorts.of(arguments[0]))
            parts = [self._term(argument, own, scope) for argument in arguments]
            self._is_linear &= is_linear(
                head.name, [isinstance(each, int) and language.number(each) is not None for each in arguments]
            )
            text, is_open = operation(head.name, own, parts, lambda: self._call(head, (own,), sort, parts[:1]))
            self.is_exact &= not is_open
            return text
        sorts = language.sorts.arguments(head) if isinstance(head, Symbol) else ()
        parts = [self._term(argument, own, scope) for argument, own in zip(arguments, sorts, strict=True)]
        if structure.is_total and isinstance(head, Symbol):
            return f"({self._defined(head, sorts, sort)} {' '.join(parts)})"
        return self._call(head, sorts, sort, parts)

    def _defined(self, function: Symbol, sorts: tuple[str, ...], result: str) -> str:
        structure, words = self._structure, [f"x{number}" for number in range(function.arity)]

        def definition(word: str) -> str:
            branches = []
            for key, value in structure.functions.get(function, {}).items():
                equations = [f"(= {w} {self._value(cell, s)})" for w, cell, s in zip(words, key, sorts, strict=True)]
                branches.append(f"(ite (and true {' '.join(equations)}) {self._value(value, result)} ")
            for variables, condition, term in structure.cases.get(function, ()):
                scope = dict(zip(variables, words, strict=True))
                branches.append(f"(ite {self._formula(condition, scope)} {self._term(term, result, scope)} ")
            body = "".join(branches) + self._value(structure.default(function.name), result) + ")" * len(branches)
            binders = " ".join([f"({own} {self._sort(sort)})" for own, sort in zip(words, sorts, strict=True)])
            return f"(define-fun {word} ({binders}) {self._sort(result)} {body})"

        return self._word(function, definition)

    def _aggregate(self, aggregate: Aggregate, sort: str, scope: Scope) -> str | None:
        variables, claim = list(aggregate.variables), negation_normal_form(aggregate.body)
        summand: Term = self._language.names.intern("1") if aggregate.kind == "$$count" else variables[0]
        while True:
            cases, rest = self._cases(tuple(variables), claim)
            if not (loose := [variable for variable in variables if cases and variable not in cases[0]]):
                break
            if not (given := _given_away(loose, claim)):
                return None
            variables = [variable for variable in variables if variable not in given]
            claim, (summand,) = negation_normal_form(substitute(claim, given)), substitute_terms((summand,), given)
        terms = [
            (
                self._formula(substitute(rest, values), scope),
                self._term(substitute_terms((summand,), values)[0], sort, scope),
            )
            for values in cases
        ]
        zero = numeral(0, self._sort(sort))
        if aggregate.kind in ("$$count", "$$sum"):
            return f"(+ {zero} {zero} {' '.join([f'(ite {holds} {value} {zero})' for holds, value in terms])})"
        order = "<" if aggregate.kind == "$$min" else ">"
        better = "(let ((best (ite (and {0} (or (not any) ({2} {1} best))) {1} best)) (any (or any {0}))) "
        steps = [better.format(holds, value, order) for holds, value in terms]
        return f"(let ((best {zero}) (any false)) {''.join(steps)}best{')' * len(steps)})"


def _given_away(variables: list[Variable], claim: Formula) -> dict[Variable, Term]:
    """One of the variables, with the term that a conjunct equates it with."""
    for part in claim.parts if isinstance(claim, And) else (claim,):
        if isinstance(part, Atom) and part.predicate == EQUALITY:
            for side, other in part.arguments, part.arguments[::-1]:
                if isinstance(side, str) and side in variables and side not in term_variables((other,)):
                    return {side: other}
    return {}
