"""Terms and formulas as numbers: equal ones are one number, and sums are in a normal form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from enum import IntEnum

from dbd.logic.arithmetic import INT, PRODUCT, Number, computed, plain, ratio
from dbd.logic.hints import Any, NamedTuple, TypeAlias
from dbd.logic.terms import Symbol

BOOLEAN = "$o"
NO_VARIABLES: frozenset[int] = frozenset()

Multiples: TypeAlias = "dict[int, Number]"
"""Of nodes, and under the key ONE a constant."""
ONE = -1


class Kind(IntEnum):
    """With what the `detail` of such a node is."""

    NUMBER = 0  # its value
    NAME = 1  # the constant
    VARIABLE = 2  # a serial number
    CALL = 3  # the open function or predicate
    SUM = 4  # a coefficient for each part, and then the constant
    OPERATION = 5  # its name; a divisor is not 0
    CHOICE = 6
    EQUAL = 7
    AT_MOST = 8
    NOT = 9
    AND = 10
    OR = 11
    FORALL = 12  # its variables; it is never denied


class Node(NamedTuple):
    kind: Kind
    sort: str
    detail: Any
    parts: tuple[int, ...]


class Bank:
    """`generations` says how many instances in a row it took to make each node. New ones get `generation`."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.free: list[frozenset[int]] = []
        self.generations: list[int] = []
        self.generation = 0
        self.trail: list[tuple[int, int]] | None = None  # if it is a list, each variable that gets a value joins it
        self._numbers: dict[tuple[object, ...], int] = {}
        self.true, self.false = self._node(Kind.AND, BOOLEAN), self._node(Kind.OR, BOOLEAN)

    def _node(self, kind: Kind, sort: str, detail: object = None, parts: tuple[int, ...] = ()) -> int:
        number = self._numbers.setdefault(key := (kind, sort, detail, parts), len(self.nodes))
        if number == len(self.nodes):
            free = frozenset([number]) if kind is Kind.VARIABLE else NO_VARIABLES
            for part in parts:
                if self.free[part]:
                    free = free | self.free[part]
            self.nodes.append(tuple.__new__(Node, key))
            self.free.append(free.difference(detail) if kind is Kind.FORALL else free)  # type: ignore[arg-type]
            self.generations.append(self.generation)
        return number

    def number(self, value: Number, sort: str) -> int:
        return self._node(Kind.NUMBER, sort, plain(value))

    def name(self, constant: int, sort: str) -> int:
        return self._node(Kind.NAME, sort, constant)

    def variable(self, sort: str) -> int:
        return self._node(Kind.VARIABLE, sort, len(self.nodes))

    def call(self, symbol: Symbol, sort: str, parts: Iterable[int]) -> int:
        return self._node(Kind.CALL, sort, symbol, tuple(parts))

    def below(self, number: int) -> Iterator[int]:
        """The node and all its parts, once each."""
        seen, pending = {number}, [number]
        while pending:
            yield (number := pending.pop())
            pending += [part for part in dict.fromkeys(self.nodes[number].parts) if part not in seen]
            seen.update(self.nodes[number].parts)

    # Terms

    def multiples(self, terms: Iterable[tuple[Number, int]]) -> Multiples:
        total: Multiples = {ONE: 0}
        for factor, term in terms:
            kind, _, detail, parts = self.nodes[term]
            if kind is Kind.NUMBER:
                total[ONE] += factor * detail
                continue
            for part, coefficient in zip((*parts, ONE), detail, strict=True) if kind is Kind.SUM else ((term, 1),):
                total[part] = total.get(part, 0) + factor * coefficient
        return total

    def total(self, multiples: Multiples, sort: str) -> int:
        parts, constant = (
            tuple(sorted([part for part, c in multiples.items() if c and part != ONE])),
            multiples.get(ONE, 0),
        )
        if not parts:
            return self.number(constant, sort)
        if len(parts) == 1 and multiples[parts[0]] == 1 and not constant:
            return parts[0]
        return self._node(Kind.SUM, sort, (*[multiples[part] for part in parts], constant), parts)

    def sum(self, terms: Iterable[tuple[Number, int]], sort: str) -> int:
        return self.total(self.multiples(terms), sort)

    def operation(self, name: str, sort: str, parts: tuple[int, ...]) -> int:
        values = [self.nodes[part].detail if self.nodes[part].kind is Kind.NUMBER else None for part in parts]
        if None not in values:
            return self.number(computed(name, values) or 0, sort)  # type: ignore[arg-type]
        if name == PRODUCT.name:
            if values != [None, None]:
                return self.sum([(values[0], parts[1]) if values[1] is None else (values[1], parts[0])], sort)  # type: ignore[list-item]
            parts = tuple(sorted(parts))
        if name == "$quotient" and values[1] and self.nodes[parts[0]].sort == sort:
            return self.sum([(ratio(1, values[1]), parts[0])], sort)
        return self._node(Kind.OPERATION, sort, name, parts)

    def division(self, name: str, sort: str, top: int, bottom: int) -> int:
        """By zero it is an open function of the dividend, whose name starts like no symbol's."""
        own = self.nodes[top].sort
        by_zero = self.call(Symbol(f"/{name} {own}", 1), sort, [top])
        return self.choice(self.equal(bottom, self.number(0, own)), by_zero, self.operation(name, sort, (top, bottom)))

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        if condition in (self.true, self.false) or then == otherwise:
            return then if condition == self.true else otherwise
        return self._node(Kind.CHOICE, self.nodes[then].sort, None, (condition, then, otherwise))

    # Formulas

    def truth(self, value: bool) -> int:
        return self.true if value else self.false

    def equal(self, left: int, right: int) -> int:
        kinds = self.nodes[left].kind, self.nodes[right].kind
        if left == right or max(kinds) <= Kind.NAME:
            return self.truth(left == right)
        if Kind.SUM in kinds and (gap := self._gap(left, right)) is not None:
            return self.truth(gap == 0)
        return self._node(Kind.EQUAL, BOOLEAN, None, (min(left, right), max(left, right)))

    def at_most(self, left: int, right: int) -> int:
        gap = self._gap(left, right)
        return self._node(Kind.AT_MOST, BOOLEAN, None, (left, right)) if gap is None else self.truth(gap <= 0)

    def _gap(self, left: int, right: int) -> Number | None:
        multiples = self.multiples([(1, left), (-1, right)])
        constant = multiples.pop(ONE)
        return None if any(multiples.values()) else constant

    def negation(self, formula: int) -> int:
        if formula in (self.true, self.false):
            return self.truth(formula == self.false)
        node = self.nodes[formula]
        return node.parts[0] if node.kind is Kind.NOT else self._node(Kind.NOT, BOOLEAN, None, (formula,))

    def junction(self, kind: Kind, formulas: Iterable[int]) -> int:
        decisive, parts = self.truth(kind is Kind.OR), dict[int, None]()
        for formula in formulas:
            if formula == decisive:
                return decisive
            parts.update(dict.fromkeys(self.nodes[formula].parts if self.nodes[formula].kind is kind else [formula]))
        return next(iter(parts)) if len(parts) == 1 else self._node(kind, BOOLEAN, None, tuple(parts))

    def forall(self, variables: Iterable[int], body: int) -> int:
        used, node = tuple([variable for variable in variables if variable in self.free[body]]), self.nodes[body]
        if used and node.kind is Kind.AND:
            return self.junction(Kind.AND, [self.forall(used, part) for part in node.parts])
        if used and node.kind is Kind.FORALL:
            return self.forall(used + node.detail, node.parts[0])
        for variable in used:
            if (value := self._only_case(variable, body)) is not None:
                return self.forall(used, self.substituted(body, {variable: value}))
        return self._node(Kind.FORALL, BOOLEAN, used, (body,)) if used else body

    def _only_case(self, variable: int, body: int) -> int | None:
        """The value of the variable, if a disjunct is true for all others."""
        for case in self.nodes[body].parts if self.nodes[body].kind is Kind.OR else [body]:
            atom = self.nodes[self.nodes[case].parts[0]] if self.nodes[case].kind is Kind.NOT else None
            if atom and atom.kind is Kind.EQUAL and (value := self.solved(variable, atom.parts[0], atom.parts[1])):
                return value
        return None

    def solved(self, variable: int, left: int, right: int, rounds: bool = False) -> int | None:
        """The value of the variable that makes the sides equal. If it `rounds`, an integer may be just below it."""
        if variable not in self.free[left] | self.free[right]:
            return None
        multiples, sort = self.multiples([(1, left), (-1, right)]), self.nodes[variable].sort
        lead = multiples.pop(variable, 0)
        if not lead or any(part != ONE and c and variable in self.free[part] for part, c in multiples.items()):
            return None
        if sort != INT or lead in (1, -1):
            return self.total(
                {part: -c * lead if lead in (1, -1) else ratio(-c, lead) for part, c in multiples.items()}, sort
            )
        top = self.total({part: -c if lead > 0 else c for part, c in multiples.items()}, sort)
        return self.operation("$quotient_e", INT, (top, self.number(max(lead, -lead), INT))) if rounds else None

    def substituted(self, number: int, values: Mapping[int, int], opens: bool = False) -> int:
        """If it `opens`, inner quantifiers are dropped, and leave their variables free."""
        done, free, nodes = dict(values), self.free, self.nodes
        if self.trail is not None:
            self.trail += values.items()

        def rebuilt(number: int) -> int:
            if number in done:
                return done[number]
            kind, sort, detail, parts = nodes[number]
            if (kind < Kind.AND or not opens) and free[number].isdisjoint(values):
                return number
            result = done[number] = self._like(kind, sort, detail, tuple([rebuilt(part) for part in parts]), opens)
            return result

        return rebuilt(number)

    def _like(self, kind: Kind, sort: str, detail: Any, parts: tuple[int, ...], opens: bool) -> int:
        if kind is Kind.CALL:
            return self._node(kind, sort, detail, parts)
        if kind is Kind.NOT:
            return self.negation(parts[0])
        if kind is Kind.AND or kind is Kind.OR:
            return self.junction(kind, parts)
        if kind is Kind.SUM:
            multiples = self.multiples(zip(detail, parts, strict=False))
            multiples[ONE] += detail[-1]
            return self.total(multiples, sort)
        if kind is Kind.FORALL:
            return parts[0] if opens else self.forall(detail, parts[0])
        if kind is Kind.OPERATION:
            return self.operation(detail, sort, parts)
        return (
            self.choice(*parts) if kind is Kind.CHOICE else (self.equal if kind is Kind.EQUAL else self.at_most)(*parts)
        )
