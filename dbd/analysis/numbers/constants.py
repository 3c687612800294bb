"""Which constants of a typed problem are names, and which sorts are closed.

Constants that nothing equates can be taken to differ: a model unfolds into one in which they do. Where that is not
so, they may still be assumed to differ, and then only a model counts.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from itertools import chain

from dbd.analysis.domain.closure import find_closure
from dbd.analysis.domain.differences import Differences, stated_group, stated_pairs
from dbd.analysis.numbers.polarity import signed_leaves
from dbd.analysis.sorts.sorting import Members, Sorts, formulas_of
from dbd.datalog._relation import Relation
from dbd.logic.arithmetic import NUMBERS
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Atom, Distinct, Forall, OneOf, Rows
from dbd.logic.problem import Problem, TableAxiom
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Constant, variable_sort
from dbd.logic.traversal import Vocabulary

FEW_UNKNOWNS = 20  # so many plain constants beside names are taken for things to be found


class Constants:
    """Every constant but the `unknowns` is a name. `closures` has the elements of the closed sorts.

    `is_exact`: nothing was assumed that could rule a model out. `absorbed` has the closure axioms.
    """

    def __init__(
        self, problem: Problem, sentences: list[Sentence], sorts: Sorts, assumes: bool, deadline: Deadline
    ) -> None:
        self._problem = problem
        self._sorts = sorts
        self._members: Members | None = None
        self.closures: dict[str, Rows] = {}
        self.absorbed: set[Sentence] = set()
        self.is_exact = True
        self._named: frozenset[int] = frozenset()
        loaded = {id(axiom.formula) for axiom in problem.axioms if isinstance(axiom, TableAxiom)}
        vocabulary = Vocabulary(formula for formula in formulas_of(problem) if id(formula) not in loaded)
        tables = [table.rows for table in vocabulary.tables] + [facts.rows for facts in problem.facts]
        self._listed = self._plain(constant for rows in tables for constant in Relation(1, rows).rows())
        self.unknowns = self._listed | self._plain(vocabulary.constants)
        self.has_plain = bool(self.unknowns)  # constants that are no distinct objects
        by_sort: dict[str, list[Constant]] = {}
        for constant in sorted(self.unknowns - problem.signature.introduced):
            by_sort.setdefault(sorts.of(constant), []).append(constant)
        closing: dict[str, list[Sentence]] = {}
        for sentence in sentences:
            if isinstance(sentence.formula, Forall) and not sentence.vocabulary.predicates:
                closing.setdefault(variable_sort(sentence.formula.variables[0]), []).append(sentence)
        differing = [sentence for sentence in sentences if stated_pairs(sentence) or stated_group(sentence)]
        for sort in [sort for sort in by_sort | closing if sort not in NUMBERS]:
            plain, closure = (
                by_sort.get(sort, []),
                find_closure(s for s in closing.get(sort, ()) if not stated_pairs(s)),
            )
            self._find_names(sort, plain, closure.constants if closure else None, differing, deadline)
            if assumes and (loose := [constant for constant in plain if constant in self.unknowns]):
                self._assume(sort, loose, closure.constants if closure else None)
            if closure and set(self.names_of(sort)) == set(closure.constants):
                self.closures[sort] = closure.constants
                self.absorbed.update(closure.sentences)

    def _plain(self, constants: Iterable[int]) -> set[Constant]:
        names = self._sorts.names
        return {Constant(c) for c in constants if not names.is_distinct_object(c) and names.spelling(c)[0] != "$"}

    def names_of(self, sort: str) -> Rows:
        self._members = self._members or Members(self._problem, self._sorts)
        members, is_object = self._members.of(sort), self._sorts.names.is_distinct_object
        return array("i", [c for c in members if c in self._named or is_object(c)])

    def _name(self, constants: Iterable[int]) -> None:
        self._named = self._named.union(constants)
        self.unknowns.difference_update(self._named)

    def _find_names(
        self, sort: str, plain: list[Constant], closure: Rows | None, differing: list[Sentence], deadline: Deadline
    ) -> None:
        if not plain or not (differing or closure):
            return
        objects = self.names_of(sort)
        stated = {c for s in differing for c in chain(s.vocabulary.constants, *(t.rows for t in s.vocabulary.tables))}
        differences = Differences(objects, differing, deadline)
        if closure and differences.all_differ(closure) and set(closure).issuperset(objects):
            self._name(closure)
        elif (
            len(clique := differences.clique_among(objects + array("i", sorted(plain, key=lambda c: c not in stated))))
            > 1
        ):
            self._name(clique)

    def _assume(self, sort: str, loose: list[Constant], closure: Rows | None) -> None:
        equated = self._equated(sort)
        if equated is None:
            self._name(loose)
            return
        if closure:
            chosen = [constant for constant in loose if constant in closure]
        else:
            are_unknowns = len(loose) <= FEW_UNKNOWNS and len(self.names_of(sort)) > 1
            chosen = [c for c in loose if c in self._listed or not (are_unknowns or c in equated)]
        self.is_exact &= not chosen
        self._name(chosen)

    def _equated(self, sort: str) -> set[object] | None:
        """The sides of asserted equations of the sort; None if there is no such equation."""
        problem, sides, is_equated = self._problem, set[object](), False
        signs = [1] * len(problem.axioms) + [-1] * len(problem.conjectures)
        for position, formula in enumerate(formulas_of(problem)):
            for leaf, sign in signed_leaves(formula, signs[position] if position < len(signs) else 0):
                is_equation = not isinstance(leaf, Atom) or leaf.predicate == EQUALITY
                asserts = sign <= 0 if isinstance(leaf, Distinct) else sign >= 0
                if is_equation and asserts and sort in map(self._sorts.of, leaf.arguments):
                    is_equated = True
                    sides.update(() if isinstance(leaf, OneOf) else leaf.arguments)
        typed = problem.typed
        is_equated |= bool(typed and (typed.completed or typed.compounds))  # they tell equal constants from others
        for facts in problem.facts:
            if isinstance(facts.pattern, Atom) and facts.pattern.predicate == EQUALITY:
                is_equated |= (self._sorts.columns(facts) or ("",))[-1] == sort
        return sides if is_equated else None
