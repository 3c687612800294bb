"""The structure that some premises fix: by definitions, tables of functions, closures and unique names."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy
from functools import cache
from itertools import filterfalse, product

from dbd.analysis.sorts.sorting import INDIVIDUAL
from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.evaluation import Evaluator, TooSlowError
from dbd.evidence.checker.models.structure import FiniteStructure, Relation
from dbd.evidence.checker.models.truth import Truth
from dbd.evidence.checker.results import UnsettledError
from dbd.logic.arithmetic import ARITIES, NUMBERS
from dbd.logic.compounds import Aggregate, content
from dbd.logic.formulas import TRUE, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf, Or, Rows, negate
from dbd.logic.normal_forms import conjuncts
from dbd.logic.terms import EQUALITY, Application, Constant, Head, Symbol, Variable, variable_sort
from dbd.logic.traversal import Vocabulary, children, free_variables, universal_closure

QUICK_TICKS = 5_000  # before the elements are listed, which takes a pass over the tables
SPARE_NAMES = 32  # that a sentence cannot reach, and that show how many elements there are at least
MOST_SIZES = 300  # combinations of the numbers of unnamed elements


def as_equivalence(sentence: Formula) -> Iterator[tuple[Symbol, tuple[Variable, ...], Formula]]:
    """The ways in which it says when a predicate holds of any arguments. The body may be recursive."""
    while isinstance(sentence, Forall):
        sentence = sentence.body
    for head, body in (
        (children(sentence), children(sentence)[::-1]) if isinstance(sentence, Iff) else [(sentence, TRUE)]
    ):
        atom = head.body if isinstance(head, Not) else head
        if isinstance(atom, Atom) and atom.predicate != EQUALITY and atom.predicate.name not in ARITIES:
            variables = free_variables(atom)
            if variables == atom.arguments and set(variables).issuperset(free_variables(body)):
                yield atom.predicate, variables, body if atom is head else negate(body)


def listed_elements(part: Formula) -> tuple[str, list[int]] | None:
    """The sort and the constants, if it says that every element of the sort is one of them."""
    if not isinstance(part, Forall) or len(part.variables) != 1:
        return None
    variable, pending, elements = part.variables[0], [part.body], list[int]()
    while pending:
        case = pending.pop()
        if isinstance(case, Or):
            pending += reversed(case.parts)
        elif isinstance(case, OneOf) and case.arguments == part.variables:
            elements += case.rows
        elif isinstance(case, Atom) and case.predicate == EQUALITY and variable in case.arguments:
            if not isinstance(other := case.arguments[case.arguments[0] == variable], int):
                return None
            elements.append(other)
        else:
            return None
    sort = variable_sort(variable)
    return (sort, list(dict.fromkeys(elements))) if elements and sort not in NUMBERS else None


class Definitions:
    """`basis` has the parts about names and values, and `rest` all that define nothing. `closed` sorts are listed.

    `structure` has the named elements alone. `relations` may be shared with other definitions.
    """

    def __init__(self, language: Language, premises: list[Formula], relations: dict[int, tuple[Rows, Relation]]):
        self._language = language
        parts = [part for premise in premises for part in conjuncts(premise)]
        self.structure = structure = FiniteStructure(language, {}, is_total=False)
        structure.relations = relations
        self.rest = [part for part in parts if not self._define(part)]
        self._named: dict[str, set[int]] = {}  # for each sort, the largest group with a plain constant
        for group in [_group(part) for part in self.rest]:
            sort = language.sorts.common(group)
            if (
                len(group) > len(self._named.get(sort, ()))
                and sort not in NUMBERS
                and not all(map(language.names.is_distinct_object, group))
            ):
                self._named[sort] = set(group)
        closures = filter(None, map(listed_elements, self.rest))
        self.closed = {sort: elements for sort, elements in closures if self.are_names(elements)}
        self._cells: dict[Head, list[int]] = {}  # of the tables of functions
        self.basis = [part for part in self.rest if self._add_values(part) or _group(part) or listed_elements(part)]
        self.rest = list(filterfalse(set(self.basis).__contains__, self.rest))
        self._quick: Evaluator | None = None
        self._reach = cache(self._reached_from)
        self.recursive = {head for head in structure.predicates if head in self._reach(head)}
        self._lack = cache(self._lack_of)
        self._depth = cache(self._depth_of)
        self._are_names: dict[int, tuple[Rows, bool]] = {}

    def _define(self, part: Formula) -> bool:
        for predicate, variables, body in as_equivalence(part):
            if predicate not in self.structure.predicates:
                self.structure.predicates[predicate] = variables, body
                return True
        return False

    def _add_values(self, part: Formula) -> bool:
        """If it gives a function values on names."""
        table = None
        if isinstance(part, Forall) and isinstance(part.body, Implies) and isinstance(part.body.left, OneOf):
            table, part = part.body.left, part.body.right
        if not (isinstance(part, Atom) and part.predicate == EQUALITY):
            return False
        call, value = part.arguments
        if (
            not isinstance(call, Application)
            or call.function.name[0] == "$"
            or call.function in self._language.compounds
        ):
            return False
        row = (*call.arguments, value)
        cells = array("i", [cell for cell in row if isinstance(cell, int)])
        if not (table.arguments == row == free_variables(table) if table else len(cells) == len(row)):
            return False
        if is_named := self.are_names((table := table or OneOf(row, cells)).rows):
            self._cells.setdefault(call.function, []).extend(table.rows)
            graph = self.structure.functions.setdefault(call.function, {})
            graph |= {entry[:-1]: entry[-1] for entry in self.structure.relation(table).rows}
        return is_named

    def are_names(self, constants: Iterable[int]) -> bool:
        """Whether they differ from each other, and from all other names of their sort."""
        return all(map(self._is_name, constants))

    def _is_name(self, constant: int) -> bool:
        language = self._language
        if language.names.is_distinct_object(constant):
            is_cell = language.is_typed and language.sorts.is_cell(Constant(constant))
            sorts = self._named if is_cell else [language.sorts.of(Constant(constant))]
            return all(
                constant in self._named.get(sort, [constant]) or self._is_foreign(constant, sort) for sort in sorts
            )
        return (
            constant in self._named.get(language.sorts.of(Constant(constant)), ())
            or language.number(constant) is not None
        )

    def _is_foreign(self, cell: int, sort: str) -> bool:
        """Whether the distinct object never stands for an element of the sort."""
        return self._language.is_typed and cell not in self._language.members(sort)

    def missing(self, formula: Formula) -> str | None:
        """What the premises would have to do for the formula to be evaluated, if anything."""
        heads = self._heads_in(formula)
        reached = (other for head in heads for other in (head, *self._reach(head)))
        return next(filter(None, map(self._lack, reached)), None) or self._lack_of_names(formula)

    def circular(self) -> Iterator[Formula]:
        """The recursive definitions."""
        for predicate, (variables, body) in self.structure.predicates.items():
            if predicate in self.recursive:
                yield universal_closure(Iff(Atom(predicate, variables), body))

    def _heads_in(self, formula: Formula) -> list[Head]:
        vocabulary = Vocabulary([formula])
        return [
            *vocabulary.predicates,
            *vocabulary.functions,
            *(vocabulary.constants.keys() & self._language.compounds),
        ]

    def _body(self, head: Head) -> Formula | None:
        if head in self._language.compounds:
            return content(self._language.compounds[head])
        definition = self.structure.predicates.get(head) if isinstance(head, Symbol) else None
        return definition and definition[1]

    def _reached_from(self, start: Head) -> dict[Head, None]:
        found, pending = dict[Head, None](), [start]
        while pending:
            if (body := self._body(pending.pop())) is not None:
                pending += (new := [head for head in self._heads_in(body) if head not in found])
                found |= dict.fromkeys(new)
        return found

    def _lack_of(self, head: Head) -> str | None:
        if (body := self._body(head)) is not None:
            return self._lack_of_names(body)
        assert isinstance(head, Symbol)
        return None if head in self.structure.functions or head.name[0] == "$" else f"define {head.name}"

    def _lack_of_names(self, formula: Formula) -> str | None:
        vocabulary = Vocabulary([formula])
        for table in vocabulary.tables:
            if id(table.rows) not in self._are_names:
                self._are_names[id(table.rows)] = table.rows, self.are_names(set(table.rows))
        are_names = self.are_names(vocabulary.constants.keys() - self._language.compounds.keys())
        is_named = are_names and all(self._are_names[id(table.rows)][1] for table in vocabulary.tables)
        return None if is_named else "say that its constants differ"

    def named(self) -> FiniteStructure:
        """A structure that is right as far as no open sort is ranged over."""
        structure = copy(self.structure)
        structure.domains = {sort: self.closed.get(sort, []) for sort in self._language.finite_sorts}
        return structure

    def holds(self, sentence: Formula) -> bool:
        """However many elements have no name. Nothing may be `missing`; raises UnsettledError."""
        evaluator = self._quick = self._quick or Evaluator(self.named())
        evaluator.most_ticks = evaluator.ticks + QUICK_TICKS
        with suppress(TooSlowError):
            is_true = evaluator.counterexample(sentence) is None
            if evaluator.ranged <= self.closed.keys():
                return is_true
        self._quick, members = None, self._members(sentence)
        truth = self._with_unnamed(members, {})
        if truth.counterexample(sentence) is not None:
            return False
        sorts = [sort for sort in members if sort not in self.closed]
        if not sorts or not (truth.has_trusted or truth.evaluator.ranged.intersection(sorts)):
            return True
        rank = truth.joins.rank(sentence) if truth.has_trusted and len(members) == 1 else self._depth_in(sentence)
        if (rank + 1) ** len(sorts) > MOST_SIZES:
            raise UnsettledError("it may depend on the elements without a name")
        sizes = list(product(range(rank + 1), repeat=len(sorts)))[1:]
        frames = (self._with_unnamed(members, dict(zip(sorts, size, strict=True))) for size in sizes)
        return all(frame.counterexample(sentence) is None for frame in frames)

    def _members(self, sentence: Formula) -> dict[str, list[int]]:
        """Names that the sentence cannot reach are as good as unnamed elements."""
        language, constants = self._language, set[int]()
        heads = {other for head in self._heads_in(sentence) for other in (head, *self._reach(head))}
        vocabulary = Vocabulary([sentence, *filter(None, map(self._body, heads))])
        constants.update(vocabulary.constants, *(table.rows for table in vocabulary.tables))
        constants.update(*(self._cells.get(head, ()) for head in heads))
        constants.update(*(group[:SPARE_NAMES] for group in map(_group, self.basis)))
        names = sorted(filter(self._is_name, constants))
        if not language.is_typed:
            return {INDIVIDUAL: self.closed.get(INDIVIDUAL) or names}
        return {
            s: self.closed.get(s) or list(filter(language.members(s).__contains__, names))
            for s in language.finite_sorts
        }

    def _with_unnamed(self, members: dict[str, list[int]], unnamed: dict[str, int]) -> Truth:
        structure, first = copy(self.structure), len(self._language.names)
        structure.domains = {
            sort: names + list(range(first, first + unnamed.get(sort, 0) + (not names)))
            for sort, names in members.items()
        }
        return Truth(structure)

    def _depth_in(self, formula: Formula) -> int:
        """How many variables can be bound at once. So many unnamed elements are as good as any more."""
        if isinstance(formula, (Forall, Exists)):
            return len(formula.variables) + self._depth_in(formula.body)
        if children(formula):
            return max(map(self._depth_in, children(formula)))
        vocabulary = Vocabulary([formula])
        return sum(map(self._depth, vocabulary.heads))

    def _depth_of(self, head: Head) -> int:
        if head in self.recursive or isinstance(self._language.compounds.get(head), Aggregate):
            raise UnsettledError("it may depend on the elements without a name")
        return 0 if (body := self._body(head)) is None else self._depth_in(body)


def _group(part: Formula) -> tuple[Constant, ...]:
    """The constants, if it says that they all differ."""
    is_pair = isinstance(part, Not) and isinstance(part.body, Atom) and part.body.predicate == EQUALITY
    leaf = part.body if isinstance(part, Not) and is_pair else part
    if not (isinstance(leaf, Distinct) or (is_pair and isinstance(leaf, Atom))):
        return ()
    constants = tuple([term for term in leaf.arguments if isinstance(term, int)])
    return constants if len(constants) == len(leaf.arguments) else ()
