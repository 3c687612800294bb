"""The reason for a verdict: a tree if a structure shows it, and else a clash."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from dbd.analysis.definitions.reliance import assumptions_are_free
from dbd.analysis.definitions.split import Split
from dbd.analysis.frames import Frames
from dbd.analysis.structures import Model
from dbd.engines.outcome import Evidence, Finding, Verdict
from dbd.evidence.explain.clash import Clash, Refutes
from dbd.evidence.explain.clash_text import clash_node
from dbd.evidence.explain.least_model import least_world
from dbd.evidence.explain.premises import all_premises, premises_of
from dbd.evidence.explain.repairs import smallest_changes
from dbd.evidence.explain.report import Node, node, notes
from dbd.evidence.explain.tree import Tree
from dbd.evidence.explain.wording import cited, conjecture_of, listed, origins, place_of, show
from dbd.evidence.explain.world import Change, World
from dbd.logic.budget import MILLISECOND, OutOfWorkError, Work
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Formula
from dbd.logic.structure import Structure
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import counted

EVIDENCE_WORK, CLASH_WORK, RULES_WORK, REPAIR_WORK = (n * MILLISECOND for n in (1500, 3000, 1000, 1000))
TIMES_THE_VERDICT = 3  # each allowance grows by so many times the work that the verdict took


class Prover(NamedTuple):
    """What an explanation needs of the engines."""

    evidence: Callable[[Verdict], Evidence | None]
    refutes: Refutes


class Reasons:
    """No tree or list has more than `room` lines."""

    def __init__(self, verdict: Verdict, prover: Prover, room: int) -> None:
        self._verdict, self._prover, self._room = verdict, prover, room
        self._task = task = verdict.task
        self._names, self._conjecture = task.problem.signature.names, conjecture_of(task)
        self._is_refuted = verdict.outcome.finding is not Finding.SATISFIED
        self._spent = task.budget.spent

    def section(self) -> Node:
        title = f"Answer: {self._verdict.status}, by the {self._verdict.engine} engine"
        return node("answer", title, self._nodes(), cells=self._task.cells)

    @contextmanager
    def _within(self, work: Work) -> Iterator[None]:
        """Leave the block when that much work is done, or half of the time has passed."""
        budget = self._task.budget
        early = budget.deadline.earlier_by(budget.remaining() / 2)
        with (
            suppress(OutOfWorkError, OutOfTimeError),
            budget.allowing(work + TIMES_THE_VERDICT * self._spent),
            budget.until(early),
        ):
            yield

    def _nodes(self) -> list[Node]:
        if not self._task.has_numbers and (
            nodes := next(filter(None, map(self._by_evaluation, self._task.splits)), None) or self._by_rules()
        ):
            return nodes
        evidence = None
        with self._within(EVIDENCE_WORK):
            evidence = None if self._task.has_numbers else self._prover.evidence(self._verdict)
        if self._is_refuted:
            return [self._clash(evidence if isinstance(evidence, Step) else None)]
        if isinstance(evidence, Structure):
            return self._in_model(evidence)
        if evidence is not None:
            return notes(["The clauses were saturated without a contradiction."])
        return notes(["The axioms have a model; `dbd --proof` prints it."])

    def _by_evaluation(self, split: Split) -> list[Node] | None:
        theory, frames, conjecture = split.theory, Frames(split), self._conjecture
        if frames.is_contradictory:
            for sentence in split.constraints if self._is_refuted else ():
                formula = sentence.formula
                if frames.can_evaluate(sentence.vocabulary) and assumptions_are_free(theory, [formula]):
                    size = theory.sizes([formula])[-1]
                    if not theory.holds(formula, size):
                        heading = f"The definitions contradict the axiom {origins([sentence])}."
                        return [*notes([heading]), *self._in_frame(split, size, formula)]
        elif conjecture and frames.can_evaluate(Vocabulary([conjecture])):
            if not self._is_refuted:
                size = next((size for size in frames.refuting(conjecture) if not theory.holds(conjecture, size)), -1)
                return self._in_frame(split, size, conjecture) if size >= 0 else None
            sizes = frames.proving(conjecture)
            if (
                self._verdict.outcome.finding is Finding.REFUTED
                and sizes
                and all(theory.holds(conjecture, size) for size in sizes)
            ):
                return self._in_frame(split, sizes[0], conjecture)
        return None

    def _in_frame(self, split: Split, size: int, sentence: Formula) -> list[Node]:
        theory, frame = split.theory, split.theory.frame(size)
        unnamed = listed(map(self._names.spelling, frame.domain[len(theory.names) :]))
        heading = (
            [f"In the model with the names and {counted(size, 'element')} without one ({unnamed}):"] if size else []
        )
        if split is not self._task.split and not theory.domain.is_stated:
            heading.insert(0, f"With the constants taken to be distinct{' and all there is' if theory.closed else ''}:")
        constraints = [each.formula for each in split.constraints if theory.covers(each.formula)]
        return notes(heading) + self._in_world(World(theory, frame), sentence, constraints)

    def _by_rules(self) -> list[Node] | None:
        """What is not recursive and follows is better told by a clash, which is minimal."""
        with self._within(RULES_WORK):
            world = least_world(self._task, self._conjecture) if self._conjecture else None
            if self._conjecture and world and (world.components or not self._is_refuted):
                is_true = world.database.holds(self._conjecture)
                if is_true == self._is_refuted:
                    heading = notes([] if is_true else ["Where only what the facts and rules say is true:"])
                    return heading + self._in_world(world, self._conjecture, [])
        return None

    def _in_world(self, world: World, sentence: Formula, constraints: list[Formula]) -> list[Node]:
        nodes, found = Tree(world.database, world, self._names, self._room).nodes(sentence), []
        if not world.database.holds(sentence):
            with self._within(REPAIR_WORK):
                found = smallest_changes(world, sentence, constraints)
        for number, changes in enumerate(found):
            lead = f"It would hold after a change of {counted(len(changes), 'row')}"
            lead += ", and no smaller one was found:" if len(changes) > 1 else ":"
            nodes.append(
                node("repair", "Or else:" if number else lead, [self._change(world, each) for each in sorted(changes)])
            )
        return nodes

    def _change(self, world: World, change: Change) -> Node:
        row = show(Atom(change.predicate, change.row), self._names)
        origin = None if change.is_added else world.origin(change.predicate, change.row)
        if origin:
            return cited("change", f"remove {row}, {place_of(origin)}", origin, row) | {"action": "remove"}
        action = "add" if change.is_added else "remove"
        return node("change", f"{action} {row}", formula=row, action=action)

    def _in_model(self, structure: Structure) -> list[Node]:
        lines = [
            f"The axioms hold in a model of {counted(len(structure.elements), 'element')}; `dbd --proof` prints it."
        ]
        if not self._conjecture:
            return notes(lines)
        model, spelling = Model(structure, self._conjecture, self._task.budget), self._names.spelling
        if values := {c: model.value(c) for c in Vocabulary([self._conjecture]).constants if model.value(c) != c}:
            lines.append(f"There, {listed(f'{spelling(c)} = {spelling(e)}' for c, e in values.items())}.")
        return notes(lines) + Tree(model.database, None, self._names, self._room).nodes(model.formula)

    def _clash(self, refutation: Step | None) -> Node:
        problem = self._task.problem
        conjectures = problem.conjectures if self._verdict.outcome.finding is Finding.REFUTED else []
        clash = Clash(
            problem,
            conjectures,
            premises_of(refutation, problem) if refutation else all_premises(problem),
            self._prover.refutes,
        )
        with self._within(CLASH_WORK):
            clash.minimise()
        return clash_node(clash, problem, conjectures, self._room)
