"""A problem with numbers, split into what can be computed and the rest.

A definition over known symbols makes its symbol known. One that mentions open symbols is put in the place of its
symbol. Facts that give values of a function make it known until a missing value is asked for.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from math import prod

from dbd.analysis.assumptions.rules import Reading, Rule, refusal
from dbd.analysis.definitions.conditions import biconditionals
from dbd.analysis.numbers.constants import Constants
from dbd.analysis.numbers.counting import Counting
from dbd.analysis.numbers.folding import Folding
from dbd.analysis.numbers.maintenance import least_tables
from dbd.analysis.numbers.polarity import BOTH, signed_leaves
from dbd.analysis.numbers.rules import Body, completion
from dbd.analysis.numbers.statements import Statements, graph_sentence
from dbd.analysis.sorts.sorting import Sorts
from dbd.datalog._join import WorkLimitError
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.datalog.numbers.database import NumberDatabase
from dbd.datalog.numbers.stock import Stock
from dbd.datalog.strata import strong_components
from dbd.logic.arithmetic import OPERATIONS, RELATIONS
from dbd.logic.budget import UNLIMITED
from dbd.logic.compounds import HOLDER, Compound, content, held, holding, mapped
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import Atom, Forall, Formula, Iff, Implies, Rows, conjoin, equation, negate
from dbd.logic.problem import Problem, Statement
from dbd.logic.sentences import sentences_of
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, Variable, substitute_terms
from dbd.logic.traversal import Vocabulary, children, replace_atoms, substitute, universal_closure

MOST_IN_PLACE = 2000  # symbols of a definition; a tower of longer ones could grow exponentially
WORK, WORK_FOR_A_CELL = 300_000, 2000  # for recursive rules that compute, and so may never end


class NumberTheory:
    """The problem's axioms and negated conjecture have a model just if `axioms` and `goal` have, given the `database`.

    Unless it `is_exact`, only a model counts. With `assumes_names`, see `Constants`; counts that are spelled out
    are then recognised too. The `reopened` functions are not
    taken from their facts; None stands for all. `least` has the predicates that were taken from their rules.
    """

    def __init__(
        self,
        problem: Problem,
        stock: Stock,
        deadline: Deadline,
        assumes_names: bool,
        reopened: Container[Symbol] | None,
    ) -> None:
        typed = problem.typed
        assert typed is not None
        self.stock, self.numerals, self._deadline = stock, stock.numerals, deadline
        self.sorts = sorts = Sorts(problem.signature.names, typed.declarations[:])
        sentences = sentences_of(problem)
        self.constants = Constants(problem, sentences, sorts, assumes_names, deadline)
        self.is_exact, self.closures = self.constants.is_exact, self.constants.closures
        self.database = NumberDatabase(stock, self.closures, sorts.of, deadline)
        self.known: set[Symbol] = {*OPERATIONS, *RELATIONS, HOLDER}
        self.macros: dict[Symbol, Body] = {}  # that of a function is the only argument of a leaf
        self._signature = problem.signature
        self._names: dict[str, Rows] = {}
        self._spares: dict[str, list[Constant]] = {}
        self.least: list[Symbol] = []
        self.is_recursive = False
        self.graphs: dict[Symbol, Rows] = {}
        self.compounds: dict[Symbol, Compound] = {}
        counting = Counting(self.compounds, sorts, self.numerals).rewritten if assumes_names else None
        self._statements = stated = Statements(sentences, self.constants, sorts, self.numerals, counting)
        self._folding = Folding(sorts, self.numerals, self._unfolded_term)
        for head, each in typed.compounds.items():
            symbol = head if isinstance(head, Symbol) else Symbol(sorts.names.spelling(head), 0)
            self.compounds[symbol] = mapped(each, stated.normal)
        self._cells = sum(len(table.rows) for sentence in sentences for table in sentence.vocabulary.tables)
        goals = [stated.normal(negate(conjoin(c.formula for c in problem.conjectures)))] if problem.conjectures else []
        objective = [] if typed.objective is None else [stated.normal(holding(typed.objective))]
        rest = self._analyse(dict(enumerate(stated.formulas)), goals + objective, typed.completed, reopened)
        self.axioms = list(map(self._unfolded, rest))
        self.goal = self._unfolded(goals[0]) if goals else None
        self.objective = held(self._unfolded(objective[0])) if objective else None

    def prepared(self, formula: Formula) -> Formula:
        """A formula of the problem, in the terms of this theory."""
        count, normal = len(self.compounds), self._statements.normal(formula)
        for symbol in list(self.compounds)[count:]:
            self.compounds[symbol] = mapped(self.compounds[symbol], self._unfolded)
            self._settle(symbol, {}, True)
        return self._unfolded(normal)

    def names_of(self, sort: str) -> Rows:
        if sort not in self._names:
            self._names[sort] = self.closures.get(sort) or self.constants.names_of(sort)
        return self._names[sort]

    def spare(self, sort: str, number: int) -> Constant:
        """A constant for an unnamed element."""
        while len(spares := self._spares.setdefault(sort, [])) <= number:
            spares.append(self._signature.fresh_constant("e"))
        return spares[number]

    def is_known(self, formula: Formula) -> bool:
        return self.known.issuperset(_symbols(formula))

    def open_symbols(self, formula: Formula) -> list[Symbol]:
        return [symbol for symbol in _symbols(formula) if symbol not in self.known]

    # Putting definitions in place

    def _unfolded(self, formula: Formula) -> Formula:
        if self.macros.keys().isdisjoint(_symbols(formula)):
            return formula
        return self._folding.formula(replace_atoms(formula, self._unfolded_atom))

    def _unfolded_atom(self, atom: Atom) -> Formula:
        if atom.predicate not in self.macros:
            return atom
        variables, body = self.macros[atom.predicate]
        return self._unfolded(substitute(body, dict(zip(variables, atom.arguments, strict=True))))

    def _unfolded_term(self, term: Constant | Application) -> Term:
        if not isinstance(term, Application) or term.function not in self.macros:
            return term
        variables, body = self.macros[term.function]
        assert isinstance(body, Atom)
        return self._folding.term(
            substitute_terms(body.arguments, dict(zip(variables, term.arguments, strict=True)))[0]
        )

    # Finding them

    def _analyse(
        self,
        rest: dict[int, tuple[Formula, Statement]],
        asked: list[Formula],
        completed: tuple[Symbol, ...],
        reopened: Container[Symbol] | None,
    ) -> list[Formula]:
        """The sentences that are left. What the others say is in the database and the macros."""
        rules = self._rules(rest, completed)
        bodies = {predicate: completion(predicate, rules[predicate][1], self.sorts) for predicate in completed}
        for predicate in completed:
            for number in rules[predicate][0]:
                del rest[number]
        stating = self._definitions(rest, bodies)
        for number in stating.values():
            del rest[number]
        asserted = self._asserted(rest, asked, bodies)
        free = {p: found for p, found in rules.items() if p not in bodies and p not in asserted}
        bodies |= {predicate: completion(predicate, found[1], self.sorts) for predicate, found in free.items()}
        self._least = {*free, *completed}
        extra = list(self._take_graphs(bodies, reopened))
        needs = {symbol: _symbols(body) for symbol, (_, body) in bodies.items()}
        needs |= {symbol: _symbols(content(compound)) for symbol, compound in self.compounds.items()}
        for group in strong_components(needs):
            self._deadline.check()
            if any(symbol in needs and symbol in needs[other] for symbol in group[:1] for other in group):
                self._settle_recursion(group, bodies, rules, completed)
            elif group[0] in needs:
                self._settle(group[0], bodies, group[0] in free)
        for symbol, (variables, body) in bodies.items():
            if symbol in free and symbol in self.known:
                self.least.append(symbol)
                for number in free[symbol][0]:
                    del rest[number]
            elif symbol not in free and symbol not in self.known and symbol not in self.macros:
                extra.append(_definition(symbol, variables, body))
        self.compounds |= {symbol: mapped(compound, self._unfolded) for symbol, compound in self.compounds.items()}
        return [formula for formula, _ in rest.values()] + extra

    def _rules(
        self, rest: dict[int, tuple[Formula, Statement]], completed: Iterable[Symbol]
    ) -> dict[Symbol, tuple[list[int], list[Rule]]]:
        """For each predicate, the sentences that are just a rule for it, and its rules."""
        found: dict[Symbol, tuple[list[int], list[Rule]]] = {predicate: ([], []) for predicate in completed}
        forced = set(found)
        for number, (formula, statement) in list(rest.items()):
            reading = Reading(Statement(statement.name, statement.role, formula, "fof", statement.path, statement.line))
            is_whole = not reading.says_more and RELATIONS.isdisjoint(rule.head.predicate for rule in reading.rules)
            if statement.role == "negated_conjecture" and forced:
                continue
            for rule in reading.rules if is_whole else [r for r in reading.rules if r.head.predicate in forced]:
                numbers, rules = found.setdefault(rule.head.predicate, ([], []))
                rules.append(rule)
                if is_whole:
                    own = number if rule is reading.rules[0] else len(self._statements.formulas) + len(rest)
                    rest[own] = universal_closure(Implies(rule.body, rule.head)), statement
                    numbers.append(own)
        self._heads = {number: predicate for predicate, (numbers, _) in found.items() for number in numbers}
        return found

    def _definitions(self, rest: dict[int, tuple[Formula, Statement]], bodies: dict[Symbol, Body]) -> dict[Symbol, int]:
        """Add to `bodies`, and say which sentence each came from."""
        stating: dict[Symbol, int] = {}
        for number, (formula, _) in rest.items():
            for symbol, variables, body in (*biconditionals(formula), *_equations(formula)):
                is_fresh = symbol not in bodies and symbol not in self.known and symbol not in self.compounds
                if is_fresh and symbol not in _symbols(body):
                    bodies[symbol], stating[symbol] = (variables, body), number
                    break
        return stating

    def _asserted(
        self, rest: dict[int, tuple[Formula, Statement]], asked: list[Formula], bodies: dict[Symbol, Body]
    ) -> set[Symbol]:
        """The predicates that something but the head of a rule could make true."""
        pending = [(formula, 1) for formula in asked] + [(content(each), BOTH) for each in self.compounds.values()]
        for number, (formula, _) in rest.items():
            matrix = formula.body if isinstance(formula, Forall) else formula
            is_rule = isinstance(matrix, Implies) and number in self._heads and self._heads[number] not in bodies
            pending.append((children(matrix)[0], -1) if is_rule else (formula, 1))
        needs = {symbol: _symbols(body) for symbol, (_, body) in bodies.items()}
        for group in strong_components(needs):  # a circular definition is a constraint
            if len(group) > 1:
                pending += [(_definition(symbol, *bodies[symbol]), 1) for symbol in group]
        seen: set[tuple[Symbol, int]] = set()
        while pending:
            for leaf, sign in signed_leaves(*pending.pop()):
                if isinstance(leaf, Atom) and (leaf.predicate, sign) not in seen:
                    seen.add((leaf.predicate, sign))
                    pending += [(bodies[leaf.predicate][1], sign)] if leaf.predicate in bodies else []
        return {predicate for predicate, sign in seen if sign >= 0}

    def _take_graphs(self, defined: Container[Symbol], reopened: Container[Symbol] | None) -> Iterator[Formula]:
        for function, graph in self._statements.graphs.items():
            sorts = self.sorts.arguments(function)
            tuples = prod(len(self.closures[s]) for s in sorts) if self.closures.keys() >= set(sorts) else None
            is_free = function not in defined and reopened is not None and function not in reopened
            if is_free and self.database.add_function(function, graph, tuples):
                self.known.add(function)
                self.graphs[function] = graph
            else:
                yield graph_sentence(function, graph, self.sorts)

    def _settle(self, symbol: Symbol, bodies: dict[Symbol, Body], only_if_known: bool) -> None:
        if symbol in self.compounds:
            compound = mapped(self.compounds[symbol], self._unfolded)
            if self.is_known(content(compound)):
                self.known.add(symbol)
                self.database.program.compounds[symbol] = compound
            return
        variables, body = bodies[symbol][0], self._unfolded(bodies[symbol][1])
        if self.is_known(body) and held(body) is None:
            self.known.add(symbol)
            self.database.program.define(symbol, variables, body)
        elif not only_if_known and (Vocabulary([body]).size <= MOST_IN_PLACE):
            self.macros[symbol] = variables, body

    def _settle_recursion(
        self,
        group: list[Symbol],
        bodies: dict[Symbol, Body],
        rules: dict[Symbol, tuple[list[int], list[Rule]]],
        completed: tuple[Symbol, ...],
    ) -> None:
        forced = [symbol for symbol in group if symbol in completed]
        own = {s: (bodies[s][0], self._unfolded(bodies[s][1])) for s in group if s in self._least and s in bodies}
        if not own:
            return
        self.is_recursive = True
        first = rules[(forced or list(own))[0]][1][0]
        others = [s for _, body in own.values() for s in self.open_symbols(body) if s not in own]
        computes = any(not OPERATIONS.isdisjoint(_symbols(body)) for _, body in own.values()) and not forced
        try:
            if others or (forced and len(forced) < len(group)):
                raise UnspecifiedError((others or [s for s in group if s not in forced])[0])
            with self.database.planner.work_limit(WORK + WORK_FOR_A_CELL * self._cells if computes else UNLIMITED):
                tables = least_tables(own, first, self.database, tuple(self.closures.items()))
        except (UnboundError, UnspecifiedError, WorkLimitError, InappropriateError) as error:
            if not forced:
                return
            if isinstance(error, (InappropriateError, WorkLimitError)):
                raise
            cause = "a table, an equation or bounds must bind each variable"
            if isinstance(error, UnspecifiedError):
                cause = f"it rests on {error.function.name}, which the problem leaves open"
            raise refusal(forced[0], first.statement, cause) from None
        for predicate, (variables, table) in tables.items():
            self.known.add(predicate)
            self.database.program.define(predicate, variables, table)


def _symbols(formula: Formula) -> list[Symbol]:
    vocabulary = Vocabulary([formula])
    return [*vocabulary.predicates, *vocabulary.functions]


def _equations(sentence: Formula) -> Iterator[tuple[Symbol, tuple[Variable, ...], Formula]]:
    """The ways to read the sentence as a function, its variables, and its value."""
    bound: tuple[Variable, ...] = ()
    while isinstance(sentence, Forall):
        bound, sentence = bound + sentence.variables, sentence.body
    if isinstance(sentence, Atom) and sentence.predicate == EQUALITY:
        for head, value in sentence.arguments, sentence.arguments[::-1]:
            if isinstance(head, Application):
                variables = tuple([argument for argument in head.arguments if isinstance(argument, str)])
                if len(set(variables)) == head.function.arity and set(variables).issuperset(bound):
                    yield head.function, variables, holding(value)


def _definition(symbol: Symbol, variables: tuple[Variable, ...], body: Formula) -> Formula:
    term = held(body)
    return universal_closure(
        Iff(Atom(symbol, variables), body) if term is None else equation(Application(symbol, variables), term)
    )
