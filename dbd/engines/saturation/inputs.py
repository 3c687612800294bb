"""The clauses that saturation starts from. An item is made into clauses when a run first wants it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

from dbd.analysis.clausify.clause import Clause, Literal
from dbd.analysis.clausify.clausifier import Clausifier, fact_clauses
from dbd.engines.saturation.reading import Items
from dbd.engines.saturation.symbols import FIRST_SYMBOL, Code, Kind, SymbolTable
from dbd.logic.budget import SYMBOL
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import theory_step
from dbd.logic.formulas import Forall, OneOf
from dbd.logic.problem import Facts
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, numbered_variables

CLOSURE = -1  # in place of an item, for the clauses that say what a closed domain does to the unknowns
FEW_CLAUSES = 4  # of an item; a lower naming limit is not worth making them again
CLAUSE_WORK, SYMBOL_WORK = 200, 10  # of encoding a clause

CLOSURE_LITERALS = 1_000_000
"""The most that the closure of all unknowns may take. Beyond it some are left open, and saturation proves nothing."""

GROUND_CLOSURE_LITERALS = 5_000
"""Up to this size a function is closed cell by cell, since splitting settles ground clauses well."""


class InputClause:
    __slots__ = ("clause", "code", "equates", "item")

    def __init__(self, clause: Clause, code: Code, item: int) -> None:
        self.clause = clause
        self.code = code
        self.item = item
        self.equates = any(positive and predicate == EQUALITY for positive, predicate, _ in clause.literals)


class Inputs:
    """With the theory, the clauses of all items have a model if the problem has; and conversely, if `is_whole`."""

    def __init__(self, items: Items) -> None:
        self.items = items
        self.task = task = items.task
        self.theory = items.theory
        self.symbols = SymbolTable(self.theory, task.problem.signature.names, items.declarations)
        self.is_whole = items.declarations is None and not items.taxonomies  # or its saturated set could not be checked
        self.goal_names: dict[Term, tuple[Constant, InputClause]] = {}
        self._made: dict[int, dict[int, list[InputClause]]] = {}  # by naming limit and item
        self._begun: dict[tuple[int, int], tuple[Iterator[Clause], list[InputClause]]] = {}
        self._unnamed: dict[int, list[InputClause]] = {}  # those of an item that got no names under some limit

    def everything(self, naming_limit: int) -> list[InputClause]:
        return self.of([*range(self.items.count), CLOSURE], naming_limit)

    def of(self, items: Iterable[int], naming_limit: int) -> list[InputClause]:
        """If the theory runs out of work, the next call repeats just that sentence. Pass CLOSURE only after all."""
        made, found = self._made.setdefault(naming_limit, {}), []
        for item in items:
            if item not in made:
                known = self._unnamed.get(item)
                made[item] = (
                    known
                    if known is not None and len(known) <= max(naming_limit, FEW_CLAUSES)
                    else self._make(item, naming_limit)
                )
            found += made[item]
        return found

    def has_unknowns(self) -> bool:
        return Kind.FUNCTION in self.symbols.kinds

    def _make(self, item: int, naming_limit: int) -> list[InputClause]:
        key = item, naming_limit
        stream, clauses = begun = self._begun.pop(key, None) or (self._clausify(item, naming_limit), [])
        for clause in stream:
            clauses.append(InputClause(clause, self.symbols.encode(clause.literals), item))
            self._begun[key] = begun
            self.task.budget.pause(CLAUSE_WORK + SYMBOL_WORK * len(clauses[-1].code))
            del self._begun[key]
        known = self.task.problem.signature.predicates
        if item != CLOSURE and all(p == EQUALITY or p in known for each in clauses for _, p, _ in each.clause.literals):
            self._unnamed[item] = clauses
        return clauses

    def _clausify(self, item: int, naming_limit: int) -> Iterator[Clause]:
        if item == CLOSURE:
            return self._closure()
        sentence, row = self.items.at(item)
        if isinstance(sentence.source, Facts):
            return fact_clauses(sentence.source, [row])
        self.task.budget.spent += SYMBOL * sentence.vocabulary.size
        # The theory charges the task's budget. Pauses between clauses lose nothing, so the clausifier needs none.
        signature, theory = self.task.problem.signature, None if self.items.taxonomies else self.theory
        clausifier = Clausifier(signature, theory, Deadline(), naming_limit, self.items.declarations)
        return clausifier.each_clause(self.items.step_for(sentence))

    def _closure(self) -> Iterator[Clause]:
        """In a closed domain, say of each unknown that it is a name; then every ground term is one.

        The closure axiom itself would superpose from its variable into every term.
        Source: Hillenbrand and Weidenbach, Superposition for Bounded Domains (2013).
        """
        if not self.theory.closed:
            return
        names = list(map(Constant, self.theory.names))
        premise = partial(theory_step, Forall(("X",), OneOf(("X",), self.theory.names)))
        table = self.symbols
        unknowns = [table.symbols[n] for n in range(FIRST_SYMBOL, len(table.kinds)) if table.kinds[n] is Kind.FUNCTION]
        self.is_whole = len(unknowns) * len(names) <= CLOSURE_LITERALS
        for unknown in unknowns[: CLOSURE_LITERALS // len(names)]:
            for term in _terms_headed_by(unknown, names):
                yield Clause(tuple([Literal(True, EQUALITY, (term, name)) for name in names]), premise)


def _terms_headed_by(head: Symbol | Constant, names: list[Constant]) -> list[Term]:
    if not isinstance(head, Symbol):
        return [head]
    if len(names) ** (head.arity + 1) > GROUND_CLOSURE_LITERALS:
        return [Application(head, numbered_variables(head.arity))]
    return [Application(head, arguments) for arguments in product(names, repeat=head.arity)]
