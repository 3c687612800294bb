"""The sorts of the variables and of the new symbols in a proof about guards, from the places where they stand."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.analysis.sorts.sorting import BOOLEAN, INDIVIDUAL, Sorts
from dbd.logic.formulas import Atom, Exists, Forall, Formula, OneOf
from dbd.logic.hints import TypeAlias
from dbd.logic.problem import Declaration, TypedProblem
from dbd.logic.terms import EQUALITY, Application, Constant, Head, Symbol, Term, Variable, split, variable_sort
from dbd.logic.traversal import LEAVES, Vocabulary, children

Place: TypeAlias = "str | tuple[object, object]"
"""A sort; or a quantifier and its variable; or a new symbol and the number of an argument, or RESULT."""

RESULT = -1


class UntypableError(Exception):
    """A step cannot be said with types."""


class Inference:
    def __init__(self, typed: TypedProblem, constant_count: int, formulas: list[Formula]) -> None:
        self._typed = typed
        self._sorts = Sorts(typed.signature.names, typed.declarations)
        self._constant_count = constant_count
        self._all = typed.sorts or [INDIVIDUAL]
        self._learnt: dict[object, str] = {}
        vocabularies = [Vocabulary([formula]) for formula in formulas]
        used = [list(filter(self.is_new, vocabulary.heads)) for vocabulary in vocabularies]
        self._new = {head: None for heads in used for head in heads}
        self._predicates = {predicate for vocabulary in vocabularies for predicate in vocabulary.predicates}
        before = -1
        while before < len(self._learnt):
            before = len(self._learnt)
            for formula, heads in zip(formulas, used, strict=True):
                if any(slot not in self._learnt for head in heads for slot in self._slots(head)):
                    self._learn(formula)

    def is_new(self, head: Head) -> bool:
        signature = self._typed.signature
        if isinstance(head, int):
            return head >= self._constant_count
        return head not in signature.predicates and head not in signature.functions

    def _slots(self, head: Head) -> list[tuple[Head, int]]:
        arity = head.arity if isinstance(head, Symbol) else 0
        return [(head, place) for place in range(0 if head in self._predicates else RESULT, arity)]

    def _learn(self, formula: Formula) -> None:
        for place, sorts in self._suggested(formula).items():
            if len(sorts) == 1 and isinstance(place, tuple) and isinstance(place[1], int):
                self._learnt.setdefault(place, next(iter(sorts)))

    def _slot(self, head: Head, place: int) -> Place:
        if self.is_new(head):
            return self._learnt.get((head, place), (head, place))
        if isinstance(head, int):
            return self._sorts.of(head)
        return self._typed.guards.get(head) or (
            self._sorts.result(head.name) if place == RESULT else self._sorts.arguments(head)[place]
        )

    def _known(self, head: Head, place: int) -> str:
        return slot if isinstance(slot := self._slot(head, place), str) else self._all[0]

    def _links(self, formula: Formula, scope: dict[Variable, Place]) -> Iterator[tuple[Place, Place]]:
        """Pairs of places that would have one sort in a typed formula."""
        if isinstance(formula, (Forall, Exists)):
            scope = scope | {variable: (id(formula), variable) for variable in formula.variables}
            yield from ((scope[variable], scope[variable]) for variable in formula.variables)
        if not isinstance(formula, LEAVES):
            for part in children(formula):
                yield from self._links(part, scope)
            return

        def place(term: Term) -> Place | None:
            if isinstance(term, str):
                return scope[term]
            return None if self._typed.cell_sorts and self._sorts.is_cell(term) else self._slot(split(term)[0], RESULT)

        pairs: list[tuple[Place | None, Place | None]] = []
        calls = [term for term in formula.arguments if isinstance(term, Application)]
        if isinstance(formula, OneOf):
            for column, term in enumerate(formula.arguments):
                cells = set(formula.rows[column :: len(formula.arguments)])
                pairs += [(place(term), other) for other in {place(Constant(cell)) for cell in cells}]
        elif isinstance(formula, Atom) and formula.predicate != EQUALITY:
            calls = [Application(formula.predicate, formula.arguments)]
        else:
            pairs += [(place(formula.arguments[0]), place(term)) for term in formula.arguments[1:]]
        for function, arguments in calls:
            pairs += [(place(term), self._slot(function, at)) for at, term in enumerate(arguments)]
            calls += [term for term in arguments if isinstance(term, Application)]
        yield from ((one, other) for one, other in pairs if one is not None and other is not None)

    def _suggested(self, formula: Formula) -> dict[Place, dict[str, None]]:
        """A place that no sort touches takes after its neighbours."""
        links = {pair: None for one, other in self._links(formula, {}) for pair in ((one, other), (other, one))}
        found: dict[Place, dict[str, None]] = {place: {} for place, _ in links if not isinstance(place, str)}
        while True:
            gained = [
                (one, other) for one, other in links if one in found and not found[one] and found.get(other, True)
            ]
            if not gained:
                return found
            for one, other in sorted(gained, key=lambda pair: not isinstance(pair[1], str)):
                if isinstance(other, str):
                    found[one][other] = None
                elif not found[one]:
                    found[one] = dict(found[other])

    def of_variables(self, formula: Formula) -> dict[object, list[str]]:
        """By the id of a quantifier and a variable of it."""
        anywhere = self._all[:1] if self._typed.cell_sorts else self._all
        return {
            place: list(sorts) or anywhere
            for place, sorts in self._suggested(formula).items()
            if isinstance(place[1], str)
        }

    def of(self, term: Term) -> str:
        return variable_sort(term) if isinstance(term, str) else self._known(split(term)[0], RESULT)

    def _is_cell(self, term: Term) -> bool:
        return bool(self._typed.cell_sorts) and self._sorts.is_cell(term)

    def may_stand(self, term: Term, sort: str) -> bool:
        return self.of(term) == sort or (self._is_cell(term) and sort in self._typed.cell_sorts)

    def common(self, terms: tuple[Term, ...]) -> str:
        return next((self.of(term) for term in terms if not self._is_cell(term)), INDIVIDUAL)

    def fit(self, symbol: Symbol, arguments: tuple[Term, ...]) -> bool:
        return all(self.may_stand(term, self._known(symbol, place)) for place, term in enumerate(arguments))

    def declarations(self) -> list[Declaration]:
        found = self._typed.declarations[:]
        for head in self._new:
            name, arity = head if isinstance(head, Symbol) else (self._sorts.names.spelling(head), 0)
            result = BOOLEAN if head in self._predicates else self._known(head, RESULT)
            found.append((name, tuple([self._known(head, place) for place in range(arity)]), result, "", 0))
        return found
