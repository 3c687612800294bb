"""The measured shape of a task, on which the schedule rests. No name and no comment counts."""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.task import MANY_CONSTANTS, Task
from dbd.logic.formulas import Exists, Forall, Formula, Iff, Implies, Not
from dbd.logic.hints import NamedTuple
from dbd.logic.problem import Facts
from dbd.logic.traversal import children, free_variables

MANY_CELLS, CELLS_EACH = 200, 4
FEW_UNKNOWNS = 40


class Feature(NamedTuple):
    name: str
    meaning: str
    test: Callable[[Task], object]


def _is_function_free(task: Task) -> bool:
    if task.problem.signature.functions:
        return False
    return not any(needs_skolem_function(sentence.formula) for sentence in (*task.split.rest, *task.goals))


def _has_merging_tables(task: Task) -> bool:
    assumed = task.splits.with_unique_names
    if not assumed or assumed is task.split or not assumed.theory.definitions:
        return False
    return any(sentence.vocabulary.tables for sentence in task.split.rest if not isinstance(sentence.source, Facts))


def _is_data(task: Task) -> bool:
    return task.cells >= max(MANY_CELLS, CELLS_EACH * len(task.sentences))


def _has_tables(task: Task) -> bool:
    return task.split.table_count > 0 and task.cells >= len(task.sentences)


def _has_anonymous_elements(task: Task) -> bool:
    unknowns = task.domain_axioms.constant_count - len(task.split.theory.names)
    return unknowns > FEW_UNKNOWNS or not _is_function_free(task)


def _has_choices(task: Task) -> bool:
    typed = task.problem.numeric
    return bool(typed and (task.cells >= len(task.sentences) or typed.compounds or typed.objective is not None))


NUMBERS = Feature("numbers", "it has arithmetic, an aggregate or something to minimise", lambda task: task.has_numbers)
CHOICES = Feature(
    "choices", "it has a cell of data for each sentence, an aggregate, `$ite` or an objective", _has_choices
)
COUNTS = Feature("counts", "a formula spells out at least or at most so many", lambda task: task.numbers)
CLOSED = Feature("closed", "an axiom lists all elements", lambda task: task.domain_axioms.closure)
OPEN = Feature("open", "no axiom lists all elements", lambda task: not task.domain_axioms.closure)
UNNAMED = Feature("unnamed", "the elements are not all known to differ", lambda task: not task.split.theory.closed)
BOUNDED = Feature("bounded", "an axiom limits the number of elements", lambda task: task.domain_axioms.most_elements)
RELATIONAL = Feature("relational", "the input has no function", lambda task: not task.problem.signature.functions)
FUNCTION_FREE = Feature("function-free", "there is no function, even after Skolemisation", _is_function_free)
LISTED = Feature("listed", "100 or more facts give values of functions", lambda task: task.split.lists_functions())
LARGE = Feature("large", f"there are {MANY_CONSTANTS:,} constants or more", lambda task: task.is_large)
DATA = Feature("data", f"there are {MANY_CELLS} cells of data or more, and {CELLS_EACH} for each sentence", _is_data)
ANONYMOUS = Feature("anonymous", "it has or needs functions, or many constants may merge", _has_anonymous_elements)
TABLES = Feature("tables", "some predicate is complete, and there is a cell of data for each sentence", _has_tables)
MERGING = Feature("merging", "tables would be complete if their constants were known to differ", _has_merging_tables)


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
