"""Checking a prover's output against its problem: find the solution, and see that it supports the status."""

from __future__ import annotations

import re

from dbd.evidence.checker.language import Language, Symbols
from dbd.evidence.checker.results import Judgement, RejectedError, Result, UncheckedError
from dbd.evidence.checker.typing import as_written
from dbd.formats.tptp.reader import parse_solution
from dbd.formats.tptp.syntax import Annotated
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import InputError
from dbd.logic.problem import Problem
from dbd.logic.words import counted

REFUTED = ("Theorem", "Unsatisfiable", "ContradictoryAxioms")
MODELLED = ("Satisfiable", "CounterSatisfiable")
MODEL_ROLES = ("interpretation", "fi_domain", "fi_functors", "fi_predicates")

_STATUS = re.compile(rb"^[%#]* *SZS status (\w+)", re.MULTILINE)
_START = re.compile(rb"^[%#]* *SZS output start (\w+).*$", re.MULTILINE)
_END = re.compile(rb"^[%#]* *SZS output end\b", re.MULTILINE)


def check_solution(
    problem: Problem,
    solution: bytes,
    path: str,
    deadline: Deadline,
    judge: str | None = None,
    is_independent: bool = False,
) -> Result:
    """Raises ProblemError, citing `path`, if the solution cannot be read. Its symbols join the problem's signature."""
    try:
        status = _stated_status(solution)
        form, block = _output_block(solution, path, status)
        if form == "Assurance":
            raise UncheckedError("an assurance cannot be verified")
        symbols = Symbols(problem.signature)
        steps, own = parse_solution(block, problem, path, deadline)
        stated, both = as_written(problem, own, deadline) if own else (problem, None)
        if own:
            symbols.keep_those_of(stated)
        language = Language(problem.signature, both, deadline, judge, is_independent)
        text = _verify(stated, symbols, steps, language, status, form)
        trusted = [f"{who} for {counted(count, 'question')}" for who, count in language.trusted.items()]
        return Result(Judgement.VERIFIED, f"{text}, trusting {' and '.join(trusted)}" if trusted else text)
    except RejectedError as error:
        return Result(Judgement.REJECTED, str(error))
    except UncheckedError as error:
        return Result(Judgement.UNCHECKED, str(error))
    except OutOfTimeError:
        return Result(Judgement.UNCHECKED, "the time limit was reached")


def _verify(
    problem: Problem, symbols: Symbols, steps: list[Annotated], language: Language, status: str | None, form: str | None
) -> str:
    """What was verified."""
    if form == "Saturation":
        from dbd.evidence.checker.saturation.saturated import check_saturation

        _check_status(status, MODELLED, problem, "a saturation")
        return check_saturation(problem, steps, language)
    if not steps:
        raise UncheckedError("the solution has no proof or model")
    if formulas := [step.formula for step in steps if step.role in MODEL_ROLES]:
        from dbd.evidence.checker.models.interpretation import Interpretation
        from dbd.evidence.checker.models.model import check_model

        _check_status(status, MODELLED, problem, "a model")
        interpretation = Interpretation(formulas, language)
        check_model(problem, symbols, interpretation)
        if language.has_numbers or interpretation.structure.aliases:
            return "a model with numbers"
        return f"a model of size {len(set().union(*interpretation.structure.domains.values()))}"
    if status in MODELLED and form not in ("Proof", "Refutation", "CNFRefutation"):
        raise UncheckedError("the solution is not a finite interpretation")
    from dbd.evidence.checker.refutation import Refutation

    _check_status(status, REFUTED, problem, "a refutation")
    Refutation(problem, symbols, language).check(steps, may_use_conjecture=status != "ContradictoryAxioms")
    return f"a refutation of {len(steps)} steps"


def _stated_status(solution: bytes) -> str | None:
    statuses: list[str] = list(dict.fromkeys(status.decode() for status in _STATUS.findall(solution)))
    if len(statuses) > 1:
        raise RejectedError(f"the solution has several statuses: {', '.join(statuses)}")
    if statuses and statuses[0] not in REFUTED + MODELLED:
        raise UncheckedError(f"the status {statuses[0]} is no verdict")
    return statuses[0] if statuses else None


def _output_block(content: bytes, path: str, status: str | None) -> tuple[str | None, bytes]:
    """The form and the formulas, with blank lines before them so that each keeps its line number."""
    start = _START.search(content)
    if start is None:
        return None, content if status is None or re.search(rb"^(fof|cnf|tff)\(", content, re.MULTILINE) else b""
    end = _END.search(content, start.end())
    if end is None:
        raise InputError(path, content.count(b"\n", 0, start.end()) + 1, 1, "the output that starts here has no end")
    return start[1].decode(), b"\n" * content.count(b"\n", 0, start.end()) + content[start.end() : end.start()]


def _check_status(status: str | None, supported: tuple[str, ...], problem: Problem, evidence: str) -> None:
    if status is None:
        return
    if status not in supported:
        raise RejectedError(f"{evidence} does not show the status {status}")
    if bool(problem.conjectures) == (status in ("Unsatisfiable", "Satisfiable")):
        raise RejectedError(
            f"the status {status} is for a problem {'without' if problem.conjectures else 'with'} a conjecture"
        )
