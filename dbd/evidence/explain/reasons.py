"""The reason for a verdict: a tree if a structure shows it, or else the axioms that the proof uses."""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.definitions.reliance import assumptions_are_free
from dbd.analysis.definitions.split import Split
from dbd.analysis.frames import Frames
from dbd.analysis.structures import Model
from dbd.analysis.task import Task
from dbd.engines.outcome import Evidence, Finding, Verdict
from dbd.evidence.explain.tree import Tree
from dbd.evidence.explain.wording import listed, origins, show
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.deadline import OutOfTimeError
from dbd.logic.derivation import Step
from dbd.logic.formulas import Forall, Formula, conjoin
from dbd.logic.structure import Structure
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import counted

EVIDENCE_WORK = 5000 * MILLISECOND
MOST_PREMISES = 12


def reason_lines(verdict: Verdict, find_evidence: Callable[[Verdict], Evidence | None]) -> list[str]:
    task = verdict.task
    for split in task.splits:
        if lines := _by_evaluation(verdict, split):
            return lines
    try:
        with task.budget.allowing(EVIDENCE_WORK):
            evidence = find_evidence(verdict)
    except (OutOfWorkError, OutOfTimeError):
        return ["The evidence takes long to build; `dbd --proof` prints it."]
    if isinstance(evidence, Structure):
        return _in_model(task, evidence)
    if isinstance(evidence, Step):
        return _premises(task, evidence)
    return ["The clauses were saturated without a contradiction." if evidence else "No engine gave evidence."]


def conjecture_of(task: Task) -> Formula | None:
    conjectures = task.problem.conjectures
    return conjoin(conjecture.formula for conjecture in conjectures) if conjectures else None


def _by_evaluation(verdict: Verdict, split: Split) -> list[str] | None:
    task, finding, theory = verdict.task, verdict.outcome.finding, split.theory
    frames, conjecture = Frames(split), conjecture_of(task)
    if frames.is_contradictory:
        for sentence in split.constraints:
            formula = sentence.formula
            if frames.can_evaluate(sentence.vocabulary) and assumptions_are_free(theory, [formula]):
                size = theory.sizes([formula])[-1]
                if not theory.holds(formula, size):
                    return [
                        f"The definitions contradict the axiom {origins([sentence])}.",
                        *_in_frame(task, split, size, formula),
                    ]
    elif conjecture and frames.can_evaluate(Vocabulary([conjecture])):
        if finding is Finding.SATISFIED:
            size = next((size for size in frames.refuting(conjecture) if not theory.holds(conjecture, size)), -1)
            return _in_frame(task, split, size, conjecture) if size >= 0 else None
        sizes = frames.proving(conjecture)
        if finding is Finding.REFUTED and sizes and all(theory.holds(conjecture, size) for size in sizes):
            return _in_frame(task, split, sizes[0], conjecture)
    return None


def _in_frame(task: Task, split: Split, size: int, sentence: Formula) -> list[str]:
    theory, names = split.theory, task.problem.signature.names
    frame = theory.frame(size)
    unnamed = listed(map(names.spelling, frame.domain[len(theory.names) :]))
    heading = [f"In the model with the names and {counted(size, 'element')} without one ({unnamed}):"] if size else []
    if split is not task.split and not theory.domain.is_stated:
        heading.insert(0, f"With the constants taken to be distinct{' and all there is' if theory.closed else ''}:")
    return heading + Tree(frame, theory.definitions, names).lines(sentence)


def _in_model(task: Task, structure: Structure) -> list[str]:
    lines = [f"The axioms hold in a model of {counted(len(structure.elements), 'element')}; `dbd --proof` prints it."]
    if conjecture := conjecture_of(task):
        model, names = Model(structure, conjecture, task.budget), task.problem.signature.names
        values = {c: model.value(c) for c in Vocabulary([conjecture]).constants if model.value(c) != c}
        if values:
            lines.append(f"There, {listed(f'{names.spelling(c)} = {names.spelling(e)}' for c, e in values.items())}.")
        lines += Tree(model.database, {}, names).lines(model.formula)
    return lines


def _premises(task: Task, refutation: Step) -> list[str]:
    names, steps = task.problem.signature.names, list(refutation.ancestry())
    used = [step.statement for step in steps if step.statement and step.statement not in task.problem.conjectures]
    used.sort(key=lambda statement: not isinstance(statement.formula, Forall))
    lines = [f"  {statement.name}: {show(statement.formula, names)}" for statement in used[: MOST_PREMISES + 1]]
    heading = f"The proof uses {counted(len(used), 'axiom')}; `dbd --proof` prints it."
    more = [f"  ... and {len(used) - MOST_PREMISES:,} more"] if len(used) > MOST_PREMISES + 1 else []
    return [heading, *(lines[:MOST_PREMISES] if more else lines), *more]
