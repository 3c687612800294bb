"""The clauses that saturation starts from: the incomplete part of a problem, and the negated conjecture."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

from dbd.analysis.clausify.clause import Clause, Literal
from dbd.analysis.clausify.clausifier import Clausifier, fact_clauses
from dbd.analysis.task import Task
from dbd.engines.saturation.symbols import FIRST_SYMBOL, Code, Kind, SymbolTable
from dbd.logic.budget import SYMBOL
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import theory_step
from dbd.logic.formulas import Forall, OneOf
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term, numbered_variables

CLAUSE_WORK, SYMBOL_WORK = 200, 10  # of encoding a clause

CLOSURE_LITERALS = 1_000_000
"""The most that the closure of all unknowns may take. Beyond it some are left open, and saturation proves nothing."""

GROUND_CLOSURE_LITERALS = 5_000
"""Up to this size a function is closed cell by cell, since splitting settles ground clauses well."""


class InputClause:
    """Clauses of one `group` come from one sentence. A closure clause has none, and is relevant to every goal."""

    __slots__ = ("clause", "code", "group", "is_goal", "uses_conjecture")

    def __init__(self, clause: Clause, code: Code, group: int | None, is_goal: bool, uses_conjecture: bool) -> None:
        self.clause = clause
        self.code = code
        self.group = group
        self.is_goal = is_goal
        self.uses_conjecture = uses_conjecture


class Inputs:
    """With the theory, `clauses` have a model if the problem has; and conversely, if `is_whole`."""

    def __init__(self, task: Task, naming_limit: int) -> None:
        self.task = task
        self.theory = task.split.theory
        self.symbols = SymbolTable(self.theory)
        self.clauses: list[InputClause] = []
        self.is_whole = True
        # The theory charges the task's budget. Pauses between clauses lose nothing, so the clausifier needs none.
        self._clausifier = Clausifier(task.problem.signature, self.theory, Deadline(), naming_limit)
        self._sentences = [*task.goals, *task.split.rest]
        self._done = 0  # sentences
        self._kept = 0  # their clauses
        self._stream: Iterator[InputClause] | None = None

    def load(self) -> None:
        """Clausify what is left. If the theory runs out of work, the next call repeats just that sentence."""
        while self._done <= len(self._sentences):
            stream, self._stream = self._stream, None
            if stream is None:
                del self.clauses[self._kept :]
                stream = self._clausify(self._sentences[self._done]) if self._is_unfinished() else self._closure()
            for clause in stream:
                self.clauses.append(clause)
                self._stream = stream
                self.task.budget.pause(CLAUSE_WORK + SYMBOL_WORK * len(clause.code))
                self._stream = None
            self._done += 1
            self._kept = len(self.clauses)

    def has_unknowns(self) -> bool:
        return Kind.FUNCTION in self.symbols.kinds

    def has_equality(self) -> bool:
        """Whether a positive equation occurs, or could come from the theory."""
        return Kind.COMPLETE_PREDICATE in self.symbols.kinds or any(
            positive and predicate == EQUALITY
            for each in self.clauses
            for positive, predicate, _ in each.clause.literals
        )

    def is_introduced(self, number: int) -> bool:
        """Whether the symbol is a Skolem symbol or the name of a subformula."""
        symbol, signature = self.symbols.symbols[number], self.task.problem.signature
        if isinstance(symbol, Symbol):
            return symbol not in signature.predicates and symbol not in signature.functions
        return symbol >= self.task.domain_axioms.constant_count

    def _is_unfinished(self) -> bool:
        return self._done < len(self._sentences)

    def _clausify(self, sentence: Sentence) -> Iterator[InputClause]:
        source = sentence.source
        if isinstance(source, Facts):
            for group, clause in enumerate(fact_clauses(source), self._kept):
                yield InputClause(clause, self.symbols.encode(clause.literals), group, False, False)
            return
        self.task.budget.spent += SYMBOL * sentence.vocabulary.size
        uses_conjecture = sentence in self.task.goals
        is_goal = uses_conjecture or source.role == "negated_conjecture"
        for clause in self._clausifier.each_clause(self.task.step_for(sentence)):
            yield InputClause(clause, self.symbols.encode(clause.literals), self._kept, is_goal, uses_conjecture)

    def _closure(self) -> Iterator[InputClause]:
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
                clause = Clause(tuple([Literal(True, EQUALITY, (term, name)) for name in names]), premise)
                yield InputClause(clause, table.encode(clause.literals), None, False, False)


def _terms_headed_by(head: Symbol | Constant, names: list[Constant]) -> list[Term]:
    if not isinstance(head, Symbol):
        return [head]
    if len(names) ** (head.arity + 1) > GROUND_CLOSURE_LITERALS:
        return [Application(head, numbered_variables(head.arity))]
    return [Application(head, arguments) for arguments in product(names, repeat=head.arity)]
