"""Compiled formulas, and their connectives. A test reads the values of variables, and may set those of its own.

In a recursive definition a test may be undetermined. The connectives then are Kleene's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeAlias

from dbd.evidence.checker.models.structure import Tuple, Value
from dbd.logic.terms import Variable

Values: TypeAlias = dict[Variable, Value]
Test: TypeAlias = Callable[[Values], bool]


class UndeterminedError(Exception):
    """The value hangs on an atom that is itself being evaluated."""


def remembered(test: Test, variables: tuple[Variable, ...]) -> Test:
    answers: dict[Tuple, bool] = {}

    def run(values: Values) -> bool:
        key = tuple([values[variable] for variable in variables])
        if key not in answers:
            answers[key] = test(values)
        return answers[key]

    return run


def negated(test: Test) -> Test:
    return lambda values: not test(values)


def junction(tests: list[Test], decisive: bool) -> Test:
    """A disjunction if True decides it, and otherwise a conjunction."""

    def run(values: Values) -> bool:
        is_determined = True
        for test in tests:
            try:
                if test(values) == decisive:
                    return decisive
            except UndeterminedError:
                is_determined = False
        if is_determined:
            return not decisive
        raise UndeterminedError

    return tests[0] if len(tests) == 1 else run


def for_some(variables: tuple[Variable, ...], rows: Callable[[Values], Iterable[Tuple]], test: Test) -> Test:
    first, is_single = variables[0], len(variables) == 1

    def run(values: Values) -> bool:
        is_determined = True
        for row in rows(values):
            if is_single:
                values[first] = row[0]
            else:
                values.update(zip(variables, row, strict=False))
            try:
                if test(values):
                    return True
            except UndeterminedError:
                is_determined = False
        if is_determined:
            return False
        raise UndeterminedError

    return run
