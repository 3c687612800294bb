"""A complete theory: predicates whose extension the axioms fix, and the engine that computes it."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

from dbd.analysis.domain.domain import Domain
from dbd.datalog.database import Database, Query
from dbd.datalog.program import Program
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Formula, Iff, Not, OneOf, negate
from dbd.logic.sentences import Sentence
from dbd.logic.signature import Signature
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol, Variable
from dbd.logic.traversal import Vocabulary, universal_closure


class Definition:
    """The predicate holds of `variables` if `sufficient` does, and fails if `excluded` does; one of them always does.

    Both implications follow from `sentences` alone, whatever the domain. A predicate that the prover introduced has
    no sentences, but a `step`.
    """

    __slots__ = ("excluded", "predicate", "sentences", "step", "sufficient", "variables")

    def __init__(
        self,
        predicate: Symbol,
        variables: tuple[Variable, ...],
        sufficient: Formula,
        excluded: Formula,
        sentences: list[Sentence],
    ) -> None:
        self.predicate = predicate
        self.variables = variables
        self.sufficient = sufficient
        self.excluded = excluded
        self.sentences = sentences
        self.step: Step | None = None


class Inductive(Definition):
    """The one solution of recursive `sentences`. It follows only with the names, and no proof can cite it."""

    __slots__ = ()


class CompleteTheory:
    """Definitions over a domain.

    In an open domain a defined predicate may depend on the unnamed elements, or hold of them. Evaluation copes by
    trying each number of them. Other engines see only the *complete* predicates: finite tables over the names.
    """

    def __init__(self, signature: Signature, domain: Domain, deadline: Deadline) -> None:
        self.domain = domain
        self.names = domain.names
        self.closed = domain.closed
        self.is_name = domain.is_name
        self.definitions: dict[Symbol, Definition] = {}
        self.function_tables: dict[Symbol, Sentence] = {}
        self.program = Program()
        self.database = Database(self.program, domain.names, deadline)
        self._signature = signature
        self._complete: set[Symbol] = set()
        self._frames = [self.database]

    def add(self, definition: Definition) -> None:
        predicate = definition.predicate
        self.definitions[predicate] = definition
        self.program.define(predicate, definition.variables, definition.sufficient)
        if definition.sentences and not isinstance(definition.sufficient, OneOf):
            self.program.accounts[predicate] = definition.sentences[-1].account
        guards = self.program.guards_of(predicate)
        if self.closed or (guards.rank == 0 and guards.confines(definition.variables, True)):
            self._complete.add(predicate)

    def is_complete_for(self, predicate: Symbol) -> bool:
        return predicate in self._complete

    def knows_terms(self, vocabulary: Vocabulary) -> bool:
        """Whether the functions are defined and the tables hold only names."""
        return all(function in self.function_tables for function in vocabulary.functions) and all(
            self.domain.are_names(table.rows) for table in vocabulary.tables
        )

    def can_evaluate(self, vocabulary: Vocabulary) -> bool:
        """Whether all is defined but for unknown constants outside tables."""
        return all(predicate in self.definitions for predicate in vocabulary.predicates) and self.knows_terms(
            vocabulary
        )

    def covers(self, formula: Formula) -> bool:
        """Whether the formula mentions only complete predicates, names and variables."""
        vocabulary = Vocabulary([formula])
        return (
            self._complete.issuperset(vocabulary.predicates)
            and not vocabulary.functions
            and not self.domain.unknowns(vocabulary)
            and self.knows_terms(vocabulary)
        )

    def frame(self, unnamed: int) -> Database:
        """The structure with this many elements beside the names."""
        while len(self._frames) <= unnamed:
            elements = self._frames[-1].domain + array("i", [self._signature.fresh_constant("e")])
            self._frames.append(Database(self.program, elements, self.database.planner.clock.deadline))
            self._frames[-1].planner.clock = self.database.planner.clock
        return self._frames[unnamed]

    def sizes(self, sentences: Iterable[Formula]) -> range:
        """The numbers of unnamed elements that the sentences can tell apart. The last stands for all above it."""
        if self.closed:
            return range(1)
        fewest = 0 if self.names else 1
        return range(fewest, max([fewest, *(self.program.guards(sentence).rank for sentence in sentences)]) + 1)

    def holds(self, sentence: Formula, unnamed: int) -> bool:
        return self.frame(unnamed).holds(sentence)

    def is_valid(self, sentence: Formula) -> bool:
        return all(self.holds(sentence, unnamed) for unnamed in reversed(self.sizes([sentence])))

    def decide(self, sentence: Formula) -> bool | None:
        """The truth of a covered sentence, or None if it depends on the unnamed elements."""
        values = {self.holds(sentence, unnamed) for unnamed in self.sizes([sentence])}
        return values.pop() if len(values) == 1 else None

    def define(self, variables: Sequence[Variable], formula: Formula) -> tuple[Step, Formula] | None:
        """Name a covered formula: its definition, and a literal of a new complete predicate that is equivalent to it.

        None if neither the formula nor its negation is a finite table over the names.
        """
        guards = self.program.guards(formula)
        if not self.closed and (guards.rank or not any(guards.confines(variables, value) for value in (True, False))):
            return None
        positive = guards.confines(variables, True) or not guards.confines(variables, False)
        body = formula if positive else negate(formula)
        atom = Atom(self._signature.fresh_symbol("sP", len(variables)), tuple(variables))
        definition = Definition(atom.predicate, tuple(variables), body, negate(body), [])
        definition.step = Step(universal_closure(Iff(atom, body)), "definition", status="definition")
        self.add(definition)
        return definition.step, atom if positive else Not(atom)

    def query(self, formula: Formula, inputs: Sequence[Variable], outputs: Sequence[Variable]) -> Query:
        """Plan a covered formula. Its variables range over the names."""
        return self.database.query(formula, inputs, outputs)

    def structure(self, database: Database, only_complete: bool = False) -> Structure:
        """A frame as a model of the input's defined symbols."""
        structure = Structure(database.domain)
        structure.functions = {function: table.relation.rows() for function, table in self.program.functions.items()}
        known = self._complete if only_complete else self.definitions
        structure.predicates = {p: database.extension(p) for p in self._signature.predicates if p in known}
        return structure

    def size(self, predicate: Symbol) -> float:
        """An estimate of the number of true tuples."""
        view, positive = self.database.translator.predicate_view(predicate)
        return view.estimate().rows if positive else float(len(self.names)) ** min(predicate.arity, 20)
