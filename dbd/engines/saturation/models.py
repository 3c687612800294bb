"""The `models` engine: finite models of the whole problem as clauses, with inferred sorts. It never refutes."""

from __future__ import annotations

from array import array
from itertools import chain, compress, product

from dbd.analysis.clausify.clausifier import NAMING_LIMIT
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.engines.saturation.inputs import Inputs
from dbd.engines.saturation.kernel._kernel import Kernel
from dbd.engines.saturation.options import Queue, Reading, Strategy, Unfolding
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.reading import Items
from dbd.engines.saturation.relevance import Choice
from dbd.engines.saturation.sizes import SizeSearch
from dbd.engines.saturation.symbols import Kind
from dbd.logic.budget import STEP
from dbd.logic.caching import cached_property
from dbd.logic.derivation import UnderivableError
from dbd.logic.formulas import table_of
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant, Symbol, numbered_variables

_NO_OPTIONS = {"has_equality": True, "has_theory": False, "shows_each_given": False, "filler": 0}


class Models(Engine):
    def offer(self) -> Offer:
        return self._one_pass(cell=STEP)

    @cached_property
    def _inputs(self) -> Inputs:
        return Inputs(Items(self.task, Reading.PLAIN))

    @cached_property
    def _search(self) -> Search:
        return Search(self._inputs, eliminates=True)

    def _advance(self) -> Outcome:
        if not self._search.succeeds():
            return Outcome(Finding.UNKNOWN)
        return Outcome(Finding.SATISFIED, self._structure, {"elements": max(self._search.sizes.sizes, default=1)})

    def _structure(self) -> Structure:
        """If it is too dear to restore what was eliminated, search again with all of that."""
        structure = self._search.structure()
        if structure is None and (again := Search(self._inputs, eliminates=False)).succeeds():
            structure = again.structure()
        if structure is None:
            raise UnderivableError("the tables of the model are too large")
        return structure


class Search:
    def __init__(self, inputs: Inputs, eliminates: bool) -> None:
        clauses, strategy = inputs.everything(NAMING_LIMIT), Strategy((Queue(1),), solves_variables=True)
        self._inputs = inputs
        self._kernel = kernel = Kernel(strategy.queues, strategy._asdict() | _NO_OPTIONS)
        Declarations(kernel, inputs.symbols, Choice(clauses, True, frozenset(), {}), strategy).update()
        for tag, each in enumerate(clauses):
            kernel.add_input(each.code, tag, 0, False, False)
        if eliminates:
            kernel.eliminate(Unfolding.UNUSED, True, False, False)
        self.sizes = SizeSearch(kernel, with_goals=True)
        self._paid = -STEP * len(clauses) // 4

    def succeeds(self) -> bool:
        """After OutOfWorkError, another call goes on."""
        while not self.sizes.is_hopeless:
            if self.sizes.has_model():
                return True
            paid, self._paid = self._paid, self._kernel.work()
            self._inputs.task.budget.pause(STEP + self._paid - paid)
        return False

    def structure(self) -> Structure | None:
        if not (tables := self.sizes.finder.model()):
            return None
        signature, size = self._inputs.task.problem.signature, tables[0][0]
        found = [
            each
            for each in zip(self._inputs.symbols.symbols, self._inputs.symbols.kinds, tables[1:], strict=False)
            if each[2]
        ]
        values = {head: table[0] for head, _, table in found if isinstance(head, int)}
        objects = {values.get(Constant(each), 0): each for each in signature.names.distinct_objects()}
        elements = [
            Constant(objects[value]) if value in objects else signature.fresh_constant("e") for value in range(size)
        ]
        structure = Structure(elements)
        structure.constants = {
            head: Constant(elements[value]) for head, value in values.items() if head != elements[value]
        }
        for head, kind, table in found:
            if not isinstance(head, Symbol):
                continue
            cells = product(elements, repeat=head.arity)
            if kind is Kind.FUNCTION and head in signature.functions:
                rows = ((*cell, elements[value]) for cell, value in zip(cells, table, strict=True))
                structure.functions[head] = array("i", chain.from_iterable(rows))
            elif kind is Kind.PREDICATE and head in signature.predicates:
                structure.predicates[head] = table_of(numbered_variables(head.arity), list(compress(cells, table)))
        return structure
