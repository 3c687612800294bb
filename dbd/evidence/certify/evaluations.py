"""One step for a whole evaluation. Its parents are the definitions, so the checker can run the query again."""

from __future__ import annotations

from itertools import islice

from dbd.analysis.definitions.theory import CompleteTheory, Inductive
from dbd.analysis.task import Task
from dbd.evidence.certify.grounds import Grounds
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import Atom, Distinct, Formula, Iff, Or
from dbd.logic.terms import Constant, Symbol
from dbd.logic.traversal import Vocabulary, universal_closure

RULE = "evaluate_definitions"


class Evaluations:
    def __init__(self, task: Task, theory: CompleteTheory, grounds: Grounds) -> None:
        self._task = task
        self._theory = theory
        self._grounds = grounds
        self._definitions: dict[Symbol, list[Step]] = {}
        self._parents: dict[frozenset[object], tuple[Step, ...]] = {}

    def step(self, sentence: Formula) -> Step:
        """The sentence is valid in the theory. Raises UnderivableError if that rests on an assumption."""
        vocabulary = Vocabulary([sentence])
        plain = [c for c in vocabulary.constants if not self._task.problem.signature.names.is_distinct_object(c)]
        rank, own = self._theory.sizes([sentence])[-1], [] if self._grounds.names_are_objects else [sentence]
        key = frozenset([*vocabulary.predicates, *vocabulary.functions, *plain, *([sentence] if rank else own)])
        if self._theory.closed and not self._grounds.closure:
            raise UnderivableError
        if key not in self._parents:
            steps = [*self._reached(sentence), *filter(None, [self._grounds.closure])]
            whole = Vocabulary([sentence, *(step.formula for step in steps)])
            constants = set[int]().union(whole.constants, *(table.rows for table in whole.tables))
            # A quantifier without a guard may count on names that nothing else mentions.
            others = list(islice((name for name in self._theory.names if name not in constants), rank))
            constants.update(others)
            if len(constants) == 1 and not self._task.problem.signature.names.is_distinct_object(min(constants)):
                raise UnderivableError  # no sentence calls it a name
            names = list(map(Constant, sorted(constants)))
            objects = [Step(Distinct(tuple(names)), "unique_names", ())] if others and len(names) > 1 else []
            self._parents[key] = *steps, *(self._grounds.all_differ(names) or objects)
        return Step(sentence, RULE, self._parents[key])

    def _reached(self, sentence: Formula) -> dict[Step, None]:
        steps: dict[Step, None] = {}
        pending, seen = [sentence], set[Symbol]()
        while pending:
            vocabulary = Vocabulary([pending.pop()])
            for symbol in [s for s in (*vocabulary.predicates, *vocabulary.functions) if s not in seen]:
                seen.add(symbol)
                if symbol not in self._definitions:
                    self._definitions[symbol] = self._definition(symbol, symbol in vocabulary.predicates)
                steps |= dict.fromkeys(self._definitions[symbol])
                pending += [step.formula for step in self._definitions[symbol]]
        return steps

    def _definition(self, symbol: Symbol, is_predicate: bool) -> list[Step]:
        task, theory = self._task, self._theory
        if not is_predicate:
            return [task.step_for(theory.function_tables[symbol])]
        definition = theory.definitions[symbol]
        if isinstance(definition, Inductive):
            return list(map(task.step_for, definition.sentences))
        if (support := self._grounds.support(symbol, True)).is_biconditional:
            return [support.rules[0].step]
        is_decided = self.step(universal_closure(Or((definition.sufficient, definition.excluded))))
        formula = universal_closure(Iff(Atom(symbol, definition.variables), definition.sufficient))
        return [Step(formula, "complete_definition", (*map(task.step_for, definition.sentences), is_decided))]
