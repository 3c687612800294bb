"""Steps that split a clause into parts without a common variable, and put a defined name for each part."""

from __future__ import annotations

from dbd.evidence.checker.steps.resolution import Clause, ClauseSearch, as_clause
from dbd.evidence.checker.steps.structural import as_definition
from dbd.logic.formulas import Formula
from dbd.logic.terms import Variable, term_variables


def follows_by_splitting(premises: list[Formula], conclusion: Clause) -> bool:
    """Whether each part of the first premise subsumes the conclusion, or the body of a name in the conclusion.

    One of the parts holds for all values of its variables, so the conclusion then follows.
    """
    whole = as_clause(premises[0]) if premises else None
    definitions = [found for found in map(as_definition, premises[1:]) if found]
    bodies = [as_clause(body) for name, _, body in definitions if (True, name, ()) in conclusion]
    if whole is None or not bodies:
        return False
    targets = [conclusion, *[body for body in bodies if body is not None]]
    return all(any(_subsumes(part, target) for target in targets) for part in _parts(whole))


def _subsumes(part: Clause, target: Clause) -> bool:
    return ClauseSearch([part], target, lambda _: False).is_proved


def _parts(clause: Clause) -> list[Clause]:
    parts: list[tuple[set[Variable], Clause]] = []
    for literal in clause:
        own = set(term_variables(literal[2]))
        touched = [part for part in parts if own & part[0]]
        parts = [part for part in parts if not own & part[0]]
        parts.append((own.union(*[part[0] for part in touched]), sum([part[1] for part in touched], (literal,))))
    return [literals for _, literals in parts]
