"""Which input statements say what a complete theory knows: its differences, closure, function values and rules."""

from __future__ import annotations

from itertools import combinations

from dbd.analysis.definitions.conditions import Conditions, as_biconditional
from dbd.analysis.definitions.theory import CompleteTheory, Definition, Inductive
from dbd.analysis.domain.differences import stated_group, stated_pairs
from dbd.analysis.task import Task
from dbd.logic.caching import cached_property
from dbd.logic.derivation import MOST_GATHERED, Step, UnderivableError, gathered_step, input_step
from dbd.logic.formulas import FALSE, Distinct, Forall, Formula, Not, OneOf, Row, each_row, equation
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts, TableAxiom
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Constant, Symbol, Term, Variable
from dbd.logic.traversal import substitute


class Rule:
    """By `step`, a predicate has some truth value wherever `condition` holds of `variables`."""

    __slots__ = ("condition", "step", "variables")

    def __init__(self, variables: tuple[Variable, ...], condition: Formula, step: Step) -> None:
        self.variables = variables
        self.condition = condition
        self.step = step

    def condition_for(self, arguments: tuple[Term, ...], positive: bool = True) -> Formula:
        """The condition, or its negation, in negation normal form."""
        instance = substitute(self.condition, dict(zip(self.variables, arguments, strict=True)))
        return negation_normal_form(instance, positive)


class _FactIndex:
    """Finds the statement of a ground fact by its first constants."""

    def __init__(self, blocks: list[Facts]) -> None:
        self._blocks = blocks
        self._steps: dict[Row, tuple[Row, Step] | None] = {}

    def find(self, key: Row) -> tuple[Row, Step] | None:
        if key not in self._steps:
            found = (facts.subset([at]) for facts in self._blocks if (at := facts.find(key)) is not None)
            self._steps[key] = next(map(_row_and_step, found), None)
        return self._steps[key]


def _row_and_step(single: Facts) -> tuple[Row, Step]:
    fact, step = next(single.instances()), input_step(single.origin(0))
    row = next(each_row(single.rows, len(single.variables)))
    return row, step if step.formula == fact else Step(fact, "split_conjunct", (step,))


class Support:
    """The sentences that give one predicate one truth value: `rules`, and ground facts."""

    def __init__(self, definition: Definition, value: bool, task: Task) -> None:
        if isinstance(definition, Inductive):
            raise UnderivableError
        predicate, sentences = definition.predicate, definition.sentences
        blocks = [s.source for s in sentences if isinstance(s.source, Facts)]
        self._facts = _FactIndex([b for b in blocks if isinstance(b.pattern, Not) != value])
        self._by_row: dict[Row, Step] = {}
        written = [s.source.written for s in sentences if value and not isinstance(s.source, Facts)]
        self._table = next((each for each in written if isinstance(each, TableAxiom)), None)
        self.rules: list[Rule] = []
        self.is_biconditional = bool(
            definition.step or (len(sentences) == 1 and as_biconditional(sentences[0].formula, predicate))
        )
        if self.is_biconditional:
            condition = definition.sufficient if value else definition.excluded
            self.rules.append(Rule(definition.variables, condition, definition.step or task.step_for(sentences[0])))
        else:
            for sentence in sentences:
                if not isinstance(sentence.source, Facts):
                    self._add(predicate, value, sentence, task)

    def _add(self, predicate: Symbol, value: bool, sentence: Sentence, task: Task) -> None:
        conditions = Conditions(predicate)
        conditions.add(sentence)
        condition = conditions.when(value)
        if isinstance(condition, OneOf) and condition.arguments == conditions.variables:
            self._by_row.update(dict.fromkeys(each_row(condition.rows, predicate.arity), task.step_for(sentence)))
        elif condition != FALSE:
            self.rules.append(Rule(conditions.variables, condition, task.step_for(sentence)))

    def listing(self, row: Row) -> Step | None:
        """A sentence that lists the tuple outright."""
        if self._table and (cited := self._table.row(row)):
            return input_step(cited)
        found = self._facts.find(row)
        return found[1] if found else self._by_row.get(row)


class Grounds:
    def __init__(self, task: Task, theory: CompleteTheory) -> None:
        self._task = task
        self._theory = theory
        self._is_object = task.problem.signature.names.is_distinct_object
        self._supports: dict[tuple[Symbol, bool], Support] = {}
        self._graphs: dict[Symbol, _FactIndex] = {}
        self._grouped: dict[tuple[Constant, Constant], Step] = {}
        self.names_are_objects = all(map(self._is_object, theory.names))

    def support(self, predicate: Symbol, value: bool) -> Support:
        if (predicate, value) not in self._supports:
            self._supports[predicate, value] = Support(self._theory.definitions[predicate], value, self._task)
        return self._supports[predicate, value]

    @cached_property
    def closure(self) -> Step | None:
        """That every element is one of the names, if the problem says so."""
        stated = self._task.domain_axioms.closure
        if not stated or not self._theory.closed:
            return None
        sentence = Forall(("X",), OneOf(("X",), self._theory.names))
        return Step(sentence, "closure", tuple(map(self._task.step_for, stated.sentences)))

    @cached_property
    def _pairs(self) -> _FactIndex:
        return _FactIndex(list(filter(None, map(stated_pairs, self._task.sentences))))

    @cached_property
    def _groups(self) -> dict[Term, list[Step]]:
        """For each constant, the sentences that set it apart from the other constants in them."""
        groups: dict[Term, list[Step]] = {}
        for sentence in self._task.sentences:
            if group := stated_group(sentence):
                step = self._task.step_for(sentence)
                for constant in group:
                    groups.setdefault(constant, []).append(step)
        return groups

    def difference(self, left: Constant, right: Constant) -> list[Step]:
        """Why two names differ. Distinct objects need no reason."""
        if self._is_object(left) and self._is_object(right):
            return []
        if found := self._pairs.find((left, right)) or self._pairs.find((right, left)):
            return [found[1]]
        pair = min(left, right), max(left, right)
        if pair not in self._grouped:
            theirs = set(self._groups.get(right, ()))
            group = next((step for step in self._groups.get(left, ()) if step in theirs), None)
            if group is None:
                raise UnderivableError
            self._grouped[pair] = Step(Not(equation(*pair)), "unique_names", (group,))
        return [self._grouped[pair]]

    def all_differ(self, constants: list[Constant]) -> list[Step]:
        """One step that says so, unless they are distinct objects."""
        if len(constants) < 2 or all(map(self._is_object, constants)):
            return []
        claim, first = Distinct(tuple(constants)), self._groups.get(constants[0], ())
        if group := next((step for step in first if all(step in self._groups.get(c, ()) for c in constants)), None):
            return [Step(claim, "unique_names", (group,))]
        if not self._task.splits.stated.theory.domain.are_names(constants):
            raise UnderivableError
        blocks = list(filter(None, map(stated_pairs, self._task.sentences)))
        if (
            len(constants) ** 2 > 2 * MOST_GATHERED
            and blocks
            and not self._groups
            and not any(map(self._is_object, constants))
        ):
            return [gathered_step(claim, blocks[0])]
        reasons = (step for pair in combinations(constants, 2) for step in self.difference(*pair))
        return [Step(claim, "unique_names", tuple(reasons))]

    def value(self, term: Term, reasons: list[Step]) -> Constant:
        """The name that a ground term equals. The entries of function tables that say so join `reasons`."""
        if isinstance(term, int):
            return term
        assert not isinstance(term, str)
        function = term.function
        if function not in self._graphs:
            facts = self._theory.function_tables[function].source
            assert isinstance(facts, Facts)
            self._graphs[function] = _FactIndex([facts])
        found = self._graphs[function].find(tuple([self.value(argument, reasons) for argument in term.arguments]))
        assert found
        reasons.append(found[1])
        return found[0][-1]
