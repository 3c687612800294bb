"""What a front end asks of the pipeline."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from enum import Enum

from dbd.engines.registry import ENGINES
from dbd.formats.notation import Layout, Notation
from dbd.logic.hints import TYPE_CHECKING, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from dbd.pipeline.subjects import Subject

TableSource: TypeAlias = "Iterable[Sequence[object]] | str | os.PathLike[str] | object"
"""Rows, a file, or a frame."""


class Inputs(NamedTuple):
    """What the problem is. It is read from `path`, where "-" is standard input, unless its `text` is given."""

    path: str
    text: str | bytes | None = None
    tables: Sequence[tuple[str, TableSource]] = ()
    layout: Layout = Layout()
    closed_domain: bool = False
    complete: Sequence[str] = ()
    notation: Notation = Notation()
    is_strict: bool = False  # a warning is an error
    objective: tuple[str, bool] | None = None  # a term, and whether it is to be greatest

    def seeking(self, least: str | None, greatest: str | None) -> Inputs:
        if least is not None and greatest is not None:
            raise ValueError("give a term to minimize or one to maximize, not both")
        term = greatest if least is None else least
        return self if term is None else self._replace(objective=(term, least is None))


class Limits(NamedTuple):
    """Seconds of the wall clock, seconds of CPU time and MiB of memory, for all processes together."""

    time_limit: float | None = None
    cpu_limit: float | None = None
    memory_limit: float | None = None
    cores: int = 1

    @property
    def need_a_process(self) -> bool:
        """Whether cooperation is not enough to keep them."""
        return self.cpu_limit is not None or self.memory_limit is not None or self.cores > 1

    def checked(self) -> Limits:
        for name, unit, value in zip(self._fields, ("seconds", "seconds", "MiB"), self, strict=False):
            if value is not None and not value > 0:
                raise ValueError(f"{name} must be a positive number of {unit}, not {value!r}")
        _check_count("cores", self.cores, 1)
        return self


class Extent(Enum):
    GRAPH = "the predicates' dependencies alone, with no search"
    WHOLE = "the analysis, then the reason for the verdict"
    REASON = "the reason alone"


class Request(NamedTuple):
    subject: Subject
    limits: Limits = Limits()
    engine: str | None = None
    depth: int | None = None
    proof: bool = False
    answers: bool = False
    answer_limit: int | None = None
    explanation: Extent | None = None
    shown: tuple[str, ...] = ()  # symbols whose tables in a model are wanted
    asks_each: bool = False
    explanation_lines: int = 100  # of one tree or list

    @property
    def wants_answers(self) -> bool:
        return self.answers or self.answer_limit is not None

    @property
    def wants_evidence(self) -> bool:
        return self.proof or self.explanation is not None

    def checked(self) -> Request:
        """Raises ValueError for a value that the command line would call a usage error."""
        self.limits.checked()
        if self.answer_limit is not None:
            _check_count("the answer limit", self.answer_limit, 1)
        if self.depth is not None:
            _check_count("depth", self.depth, 0)
        if self.engine is not None and self.engine not in ENGINES:
            raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {self.engine!r}")
        return self


def _check_count(name: str, value: object, least: int) -> None:
    if not isinstance(value, int) or value < least:
        raise ValueError(f"{name} must be a {'positive ' * least}whole number, not {value!r}")
