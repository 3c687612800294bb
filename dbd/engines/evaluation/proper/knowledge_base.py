"""V and the answers to open queries as their source defines them: over infinitely many names, all different.

Names that a query and its tables do not mention all behave alike, so a few stand for them all.

Source: Liu and Levesque, A Tractability Result for Reasoning with Incomplete First-Order Knowledge Bases
(2003), sections 2 and 4.2.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from dbd.datalog._relation import Relation
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.engines.evaluation.proper.normal_form import Occurrences
from dbd.engines.evaluation.proper.tables import Tables
from dbd.formats.tptp.reader import parse_formula, parse_problem
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Exists, Formula, Rows, each_row, negate
from dbd.logic.problem import statement_of
from dbd.logic.sentences import Sentence, sentences_of
from dbd.logic.terms import Variable
from dbd.logic.traversal import Vocabulary, free_variables


class Answers(NamedTuple):
    """A finite description of a set of tuples that may be infinite.

    In `rows`, `_1`, `_2`, ... stand for any different names outside `names`, numbered in order of appearance.
    """

    variables: tuple[Variable, ...]
    names: frozenset[str]
    rows: frozenset[tuple[str, ...]]

    def include(self, *row: str) -> bool:
        """Whether the tuple of names is an answer."""
        return _described(row, self.names) in self.rows


class ProperKnowledgeBase:
    """TPTP axioms that each say when one predicate holds or fails, in terms of equality alone.

    Queries are FOF formulas. Raises InputError if the axioms are not of that form, or contradict each other.
    """

    def __init__(self, text: str | bytes, path: str = "<text>") -> None:
        problem = parse_problem(text, path)
        problem.refuse_numbers("ProperKnowledgeBase")
        self._signature = problem.signature
        self._program = Program()
        self._tables = Tables(sentences_of(problem), Deadline())
        for sentence in self._tables.rest:
            if sentence.vocabulary.predicates or sentence.vocabulary.functions:
                raise _error(sentence, "is not proper: it must give one predicate's value by equations between names")
            if not self._holds(sentence.formula):
                raise _error(sentence, "is false where there are infinitely many names, all different")
        for predicate, sentences in self._tables.sources.items():
            if not self._holds(self._tables.consistency(predicate)):
                raise _error(sentences[-1], f"is among axioms that make {predicate.name} both true and false")

    def value(self, sentence: str) -> bool | None:
        """True or False if V shows that the sentence or its negation follows, and None otherwise."""
        formula = self._parse(sentence, allow_free=False)
        if self._holds(self._tables.surely(formula)):
            return True
        return False if self._holds(self._tables.surely(negate(formula))) else None

    def is_complete_for(self, query: str) -> bool:
        """A sufficient test for normal form. If it passes, V misses nothing that follows."""
        return Occurrences([self._parse(query, allow_free=True)]).are_separable()

    def answers(self, query: str) -> Answers:
        """The values of the free variables, in order of appearance, for which V is true."""
        formula = self._parse(query, allow_free=True)
        variables, bound = free_variables(formula), self._tables.surely(formula)
        if not variables:
            return Answers((), frozenset(), frozenset([()] if self._holds(bound) else []))
        mentioned = _mentioned(bound)
        spellings = {name: self._signature.names.spelling(name) for name in mentioned}
        names = frozenset(spellings.values())
        found = self._database(Exists(variables, bound), mentioned).query(bound, (), variables).rows()
        rows = ([spellings.get(name) or f"_{name}" for name in row] for row in each_row(found, len(variables)))
        return Answers(variables, names, frozenset([_described(row, names) for row in rows]))

    def _parse(self, text: str, allow_free: bool) -> Formula:
        formula = parse_formula(text, self._signature, allow_free=allow_free)
        for function in Vocabulary([formula]).functions:
            raise InputError("<formula>", 0, 0, f"{function.name} is a function, and a query may have only names")
        return formula

    def _holds(self, sentence: Formula) -> bool:
        return self._database(sentence, _mentioned(sentence)).holds(sentence)

    def _database(self, sentence: Formula, mentioned: Rows) -> Database:
        """The mentioned names, and as many others as the sentence can tell from infinitely many."""
        first = len(self._signature.names)
        others = range(first, first + max(1, self._program.guards(sentence).rank))
        return Database(self._program, mentioned + array("i", others), Deadline())


def _mentioned(formula: Formula) -> Rows:
    vocabulary = Vocabulary([formula])
    names = Relation(1, array("i", vocabulary.constants))
    for table in vocabulary.tables:
        names.add_rows(table.rows)
    return names.rows()


def _described(row: Sequence[str], names: frozenset[str]) -> tuple[str, ...]:
    others: dict[str, str] = {}
    return tuple([name if name in names else others.setdefault(name, f"_{len(others) + 1}") for name in row])


def _error(sentence: Sentence, cause: str) -> InputError:
    statement = statement_of(sentence.source)
    return InputError(statement.path or "<text>", statement.line, 1, f"{statement.name} {cause}")
