"""Instances that are false in a candidate.

With the candidate's tables for its symbols, the negated body of a quantifier is a question without quantifiers. Its
answer gives values. An instance is of more use with terms in their place: an argument that has the value, or the
boundary of a comparison in the body.
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.engines.instances.bank import BOOLEAN, Bank, Kind
from dbd.engines.instances.candidate import Candidate
from dbd.engines.instances.z3_core import SORTS, Core, IrrationalError, Value, numeral
from dbd.logic.arithmetic import ratio
from dbd.logic.budget import Budget, Work
from dbd.logic.terms import Symbol

MOST_TRIALS = 24  # terms for one variable
NODE_WORK = 60


class UnsettledError(Exception):
    """Z3 could not say within its allowance whether there is a counterexample."""


class Counterexamples:
    def __init__(self, bank: Bank, budget: Budget) -> None:
        self._bank = bank
        self._budget = budget
        self._core = Core(bank, budget)
        self._core.lines.append("(push)")
        self._candidate: Candidate | None = None
        self._elements: dict[str, dict[Value, int]] = {}

    def instance(self, quantifier: int, candidate: Candidate, work: Work) -> int | None:
        """None if the quantifier holds in the candidate, whatever a division by zero gives."""
        bank, core = self._bank, self._core
        if candidate is not self._candidate:
            core.lines.append("(pop)(push)")
            core.forget()
            self._candidate, self._elements = candidate, {}
        body = bank.substituted(quantifier, {}, opens=True)
        nodes = sorted(bank.below(body))
        self._budget.spent += NODE_WORK * len(nodes)
        lines = [line for number in nodes for line in self._definition(number, candidate)]
        variables = [number for number in nodes if bank.nodes[number].kind is Kind.VARIABLE]
        core.lines += ["(push)", *lines, f"(assert (not t{body}))"]
        try:
            if (answer := core.check(work)) is None:
                raise UnsettledError
            if not answer:
                return None
            values = core.values(variables)
            if preferences := list(self._preferences(variables, nodes, candidate)):
                core.lines += preferences
                values = core.values(variables) if core.check(work) else values
        except IrrationalError:
            raise UnsettledError from None
        finally:
            core.lines.append("(pop)")
        for variable in variables:
            if (sort := bank.nodes[variable].sort) not in SORTS:
                values[variable] = list(candidate.terms[sort])[int(values[variable])]
        return self._with_terms(body, values, candidate)

    def _text(self, value: Value, sort: str) -> str:
        if isinstance(value, str):
            numbers = self._elements.get(sort)
            if numbers is None:
                assert self._candidate is not None
                numbers = self._elements[sort] = {each: n for n, each in enumerate(self._candidate.terms.get(sort, ()))}
            return str(numbers.get(value, 0))
        return str(value).lower() if sort == BOOLEAN else numeral(value, sort)

    def _definition(self, number: int, candidate: Candidate) -> Iterator[str]:
        """An element is its position among those of its sort."""
        bank = self._bank
        kind, sort, detail, parts = bank.nodes[number]
        own, texts = SORTS.get(sort, "Int"), [f"t{part}" for part in parts]
        if kind is Kind.VARIABLE:
            yield f"(declare-const t{number} {own})"
            yield "" if sort in SORTS else f"(assert (<= 0 t{number} {len(candidate.terms[sort]) - 1}))"
            return
        if kind is Kind.NAME or (kind is Kind.CALL and not parts):
            text = self._text(candidate.evaluate(number, {}), sort)
        elif kind is Kind.CALL:
            sorts = [bank.nodes[part].sort for part in parts]
            word = self._core.word(detail, lambda word: self._function(word, detail, sorts, sort, candidate))
            text = f"({word} {' '.join(texts)})"
        else:
            text = self._core.expression(number, texts)
        yield f"(define-fun t{number} () {own} {text})"

    def _function(self, word: str, symbol: Symbol, sorts: list[str], sort: str, candidate: Candidate) -> str:
        own, arguments = SORTS.get(sort, "Int"), [SORTS.get(each, "Int") for each in sorts]
        if symbol.name.startswith("/"):
            return f"(declare-fun {word} ({' '.join(arguments)}) {own})"
        default, cases = candidate.default(symbol, sort), []
        for key, value in candidate.tables.get(symbol, {}).items():
            if value != default:
                tests = [f"(= x{i} {self._text(each, sorts[i])})" for i, each in enumerate(key)]
                cases.append(f"(ite (and {' '.join(tests)}) {self._text(value, sort)} ")
        self._budget.spent += NODE_WORK * len(cases)
        head = " ".join([f"(x{i} {each})" for i, each in enumerate(arguments)])
        return f"(define-fun {word} ({head}) {own} {''.join(cases)}{self._text(default, sort)}{')' * len(cases)})"

    def _arguments(self, variable: int, nodes: list[int], candidate: Candidate) -> list[int]:
        """The terms that stand where the variable does, as an argument."""
        all_nodes = self._bank.nodes
        places = {
            (all_nodes[n].detail, i)
            for n in nodes
            if all_nodes[n].kind is Kind.CALL
            for i, part in enumerate(all_nodes[n].parts)
            if part == variable
        }
        calls = (all_nodes[call] for call in candidate.calls) if places else ()
        return sorted({part for call in calls for i, part in enumerate(call.parts) if (call.detail, i) in places})

    def _preferences(self, variables: list[int], nodes: list[int], candidate: Candidate) -> Iterator[str]:
        for variable in variables:
            sort = self._bank.nodes[variable].sort
            if values := dict.fromkeys(map(candidate.value, self._arguments(variable, nodes, candidate))):
                yield f"(assert (or {' '.join([f'(= t{variable} {self._text(value, sort)})' for value in values])}))"

    def _with_terms(self, body: int, values: dict[int, Value], candidate: Candidate) -> int:
        bank = self._bank
        for variable in list(values):
            sort, value = bank.nodes[variable].sort, values[variable]
            term = candidate.terms.get(sort, {}).get(value)
            if sort in SORTS:
                term = self._symbolic(variable, body, values, candidate) or term or bank.number(value, sort)  # type: ignore[arg-type]
            assert term is not None
            bank.generation = max(bank.generation, 1 + bank.generations[term])
            values[variable] = candidate.evaluate(term, values)
            body = bank.substituted(body, {variable: term})
        return body

    def _symbolic(self, variable: int, body: int, values: dict[int, Value], candidate: Candidate) -> int | None:
        """A term for the variable with which the body is still false."""
        bank, nodes, sort = self._bank, list(self._bank.below(body)), self._bank.nodes[variable].sort
        for term in self._arguments(variable, nodes, candidate):
            if candidate.value(term) == values[variable]:
                return term
        trials: list[int] = []
        for kind, _, _, parts in (bank.nodes[number] for number in sorted(nodes)):
            is_comparison = kind in (Kind.EQUAL, Kind.AT_MOST) and bank.nodes[parts[0]].sort == sort
            if is_comparison and (end := bank.solved(variable, parts[0], parts[1], rounds=True)) is not None:
                trials.append(end)
        ends = sorted(dict.fromkeys(trials), key=lambda end: abs(candidate.evaluate(end, values) - values[variable]))
        trials = [bank.sum([(1, end), (step, bank.number(1, sort))], sort) for end in ends for step in (0, 1, -1)]
        if SORTS[sort] == "Real":
            trials[3:3] = [bank.sum([(ratio(1, 2), ends[0]), (ratio(1, 2), end)], sort) for end in ends[1:6]]
        for term in trials[:MOST_TRIALS]:
            self._budget.spent += NODE_WORK * len(nodes)
            if not candidate.evaluate(body, values | {variable: candidate.evaluate(term, values)}):
                return term
        return None
