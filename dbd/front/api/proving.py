"""Deciding one problem."""

from __future__ import annotations

from collections.abc import Iterable

from dbd.front.api.inputs import Empty, Source, Tables, for_another_process, inputs_of, notation_of
from dbd.pipeline.request import Extent, Limits, Request
from dbd.pipeline.result import Result
from dbd.pipeline.run import run
from dbd.pipeline.subjects import WholeProblem


def prove(
    source: Source,
    *,
    tables: Tables | None = None,
    complete: Iterable[str] = (),
    closed_domain: bool = False,
    answers: bool = False,
    answer_limit: int | None = None,
    proof: bool = False,
    engine: str | None = None,
    depth: int | None = None,
    time_limit: float | None = None,
    cpu_limit: float | None = None,
    memory_limit: float | None = None,
    cores: int = 1,
    show: Iterable[str] = (),
    minimize: str | None = None,
    maximize: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    empty: Empty = None,
    strict: bool = False,
    explain: bool = False,
) -> Result:
    """Decide a TPTP problem, given as text or as a path. The options are those of the command line.

    `tables` maps a predicate to its rows, or to the path of a file that holds them. Bad input raises `ProblemError`;
    a spent resource is a status.
    """
    limits = Limits(time_limit, cpu_limit, memory_limit, cores).checked()
    inputs = inputs_of(source, tables, complete, closed_domain, notation_of(date_order, decimal, empty)).seeking(
        minimize, maximize
    )
    inputs = inputs._replace(is_strict=strict)
    subject = WholeProblem(for_another_process(inputs) if limits.need_a_process else inputs)
    shown = (show,) if isinstance(show, str) else tuple(show)
    extent = Extent.REASON if explain else None
    return run(Request(subject, limits, engine, depth, proof, answers, answer_limit, extent, shown).checked())
