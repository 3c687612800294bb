"""Which engines to try on a problem, in what order, and why. Only the problem's measured shape counts."""

from __future__ import annotations

from importlib import import_module

from dbd.logic.formulas import Exists, Forall, Formula, Iff, Implies, Not
from dbd.logic.problem import Facts
from dbd.logic.traversal import children, free_variables
from dbd.task import MANY_CONSTANTS, Task

CALCULI = [
    ("proper", "the axioms only say which atoms are known true or false", 1.0),
    ("local", "the axioms are shallow Horn rules, and the question is ground", 2.0),
    ("access", "the rules are access paths, and the question starts from a name", 0.2),
]


class Entry:
    """An engine's place in a schedule. Its time slices are in proportion to `share`."""

    __slots__ = ("engine", "reason", "share", "variant")

    def __init__(self, engine: str, reason: str, share: float = 1.0, variant: int = 0) -> None:
        self.engine = engine
        self.reason = reason
        self.share = share
        self.variant = variant


def evaluation_entry() -> Entry:
    """The first turn of every schedule. It ends at once unless there is something to evaluate."""
    return Entry("datalog", "the definitions cover the sentences that decide the problem", 20.0)


def choose_schedule(task: Task) -> list[Entry]:
    """The engines for a problem that evaluation has not decided."""
    special = [
        Entry(engine, reason, share)
        for engine, reason, share in CALCULI
        if import_module(f"dbd.{engine}.applicability").applies(task)
    ]
    general = _general(task)
    if _has_merging_tables(task):
        hope = Entry("finite", "the constants of its tables may merge, so a tiny model may exist", 0.9)
        general = [hope, *(entry for entry in general if entry.engine != "finite")]
    return special + general


def _has_merging_tables(task: Task) -> bool:
    """Whether there are tables that would be complete if only their constants were known to differ."""
    assumed = task.with_unique_names
    if not assumed or assumed is task.split or not assumed.theory.definitions:
        return False
    return any(sentence.vocabulary.tables for sentence in task.split.rest if not isinstance(sentence.source, Facts))


def _general(task: Task) -> list[Entry]:
    has_functions = bool(task.problem.signature.functions)
    if task.domain_axioms.closure:
        return _decidable(task, "the domain is closed")
    if not has_functions and not any(needs_skolem_function(s.formula) for s in (*task.split.rest, *task.goals)):
        return _decidable(task, "there is no function symbol, even after Skolemisation")
    general = [
        Entry("ctr", "the problem has functions, or needs Skolem functions", 3.0),
        Entry("finite", "saturation had not answered, and a small model may exist"),
    ]
    if task.domain_axioms.most_elements:
        return [Entry("sat", "the axioms limit the number of elements", 3.0), *general]
    if task.split.lists_functions():
        return [Entry("sat", "facts list the values of its functions", 20.0), *general]
    if has_functions:
        return general
    if _has_tables(task):
        return [Entry("sat", "its tables may spare every Skolem function", 20.0), *general]
    return [*general, Entry("sat", "miniscoping may spare every Skolem function", 2.0)]


def _has_tables(task: Task) -> bool:
    return any(map(task.split.theory.is_complete_for, task.split.theory.definitions))


def _decidable(task: Task, reason: str) -> list[Entry]:
    is_large = task.domain_axioms.constant_count >= MANY_CONSTANTS
    # Without data, saturation settles about as many of the hard problems as grounding does.
    has_data = is_large or task.domain_axioms.closure or _has_tables(task)
    entries = [
        Entry("sat", reason, 30.0 if is_large else 6.0 if has_data else 3.0),
        Entry("ctr", f"{reason}, but grounding had not answered", 1.0 if has_data else 3.0),
    ]
    if not task.split.theory.closed:
        entries.append(Entry("finite", "grounding had not answered, and a smaller model may exist", 0.5))
    if is_large:
        from dbd.completion.engine import is_promising

        if is_promising(task):
            entries.insert(0, Entry("completion", f"{reason}, with much data and few disjunctions", 6.0))
    return entries


def needs_skolem_function(sentence: Formula) -> bool:
    """Whether an existential quantifier has a universal variable free in it."""
    pending: list[tuple[Formula, bool | None, frozenset[str]]] = [(sentence, True, frozenset())]
    while pending:
        formula, positive, universal = pending.pop()  # under `<=>` the polarity is None: both
        if isinstance(formula, (Forall, Exists)):
            is_universal = isinstance(formula, Forall) == positive
            if (positive is None or not is_universal) and not universal.isdisjoint(free_variables(formula)):
                return True
            is_universal |= positive is None
            universal = universal.union(formula.variables) if is_universal else universal.difference(formula.variables)
        for position, child in enumerate(children(formula)):
            flips = isinstance(formula, Not) or (isinstance(formula, Implies) and position == 0)
            pending.append(
                (child, None if positive is None or isinstance(formula, Iff) else positive != flips, universal)
            )
    return False
