"""The sentences that saturation works on, cut into items: a sentence, or one row of a block of facts."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from itertools import accumulate

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.domain.domain import Domain
from dbd.analysis.task import Task
from dbd.engines.saturation.options import Reading
from dbd.logic.caching import cached_property
from dbd.logic.derivation import Step, negated_conjecture_step
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Declaration, Facts, Problem, Statement
from dbd.logic.sentences import Sentence, goals_of, sentences_of
from dbd.logic.terms import Symbol

if TYPE_CHECKING:
    from dbd.engines.saturation._relevance import Occurrences
    from dbd.engines.saturation.taxonomies import Taxonomies

MOST_SORTS = 4096  # terms.h has twelve bits for one


def keeps_sorts(problem: Problem) -> bool:
    """Whether the problem has several sorts, and its typed sentences can be made into clauses as they stand."""
    typed = problem.typed
    if not typed or not 1 < len(typed.sorts) < MOST_SORTS or typed.is_closed or typed.compounds or typed.cell_sorts:
        return False
    return typed.translated == typed.beside(problem) and not problem.signature.names.distinct_objects()


def _taxonomies(task: Task) -> Taxonomies:
    from dbd.engines.saturation.taxonomies import Taxonomies

    return Taxonomies(task)


class Items:
    """With the `theory` they have a model if the problem has. `declarations` is there if they are typed."""

    def __init__(self, task: Task, reading: Reading) -> None:
        self.task = task
        self.declarations: list[Declaration] | None = None
        self.taxonomies: Taxonomies | None = None
        self._problem = problem = task.problem
        self.goals = task.goals
        if reading is Reading.THEORY:
            self.theory, axioms = task.split.theory, task.split.rest
        elif reading is Reading.FACTS and (found := _taxonomies(task)).facts:
            self.taxonomies, self.theory, axioms = found, found.theory, found.rest
        else:
            nameless = Domain(array("i"), False, task.domain_axioms.constant_count, True, False)
            self.theory = CompleteTheory(problem.signature, nameless, task.budget)
            axioms = self._typed_axioms() if reading is Reading.SORTS else list(task.domain_axioms.beyond(nameless))
        self.sentences = [*self.goals, *axioms]
        sizes = [len(s.source) if isinstance(s.source, Facts) else 1 for s in self.sentences]
        self._starts = [0, *accumulate(sizes)]
        self.count = self._starts[-1]

    def _typed_axioms(self) -> list[Sentence]:
        assert self._problem.typed
        self._problem = typed = self._problem.typed
        self.declarations = typed.declarations[:]
        self.goals = goals_of(typed)
        return sentences_of(typed)

    def at(self, item: int) -> tuple[Sentence, int]:
        """Its sentence, and its row."""
        place = bisect_right(self._starts, item) - 1
        return self.sentences[place], item - self._starts[place]

    def step_for(self, sentence: Sentence) -> Step:
        is_goal = sentence in self.goals
        return negated_conjecture_step(self._problem.conjectures) if is_goal else self.task.step_for(sentence)

    def aims(self, with_hypotheses: bool) -> list[int]:
        """The items that make up the goal."""
        return sorted(
            {*range(len(self.goals)), *self._roles["negated_conjecture"], *self._roles["hypothesis"] * with_hypotheses}
        )

    @cached_property
    def _roles(self) -> dict[str, list[int]]:
        roles: dict[str, list[int]] = {"negated_conjecture": [], "hypothesis": []}
        for start, sentence in zip(self._starts, self.sentences, strict=False):
            if isinstance(sentence.source, Statement) and sentence.source.role in roles:
                roles[sentence.source.role].append(start)
        return roles

    @cached_property
    def occurrences(self) -> Occurrences:
        """For SInE. Source: Hoder and Voronkov, Sine Qua Non for Large Theory Reasoning (2011)."""
        from dbd.engines.saturation._relevance import Occurrences

        found, numbers, first = Occurrences(), dict[Symbol, int](), len(self._problem.signature.names)
        for sentence in self.sentences:
            words = sentence.vocabulary
            symbols = [numbers.setdefault(each, first + len(numbers)) for each in (*words.predicates, *words.functions)]
            if isinstance(sentence.source, Facts):
                found.add_rows(symbols, sentence.source.rows, len(sentence.source.variables))
            else:
                found.add([*symbols, *words.constants, *(cell for table in words.tables for cell in set(table.rows))])
        return found
