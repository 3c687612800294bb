"""Checking a prover's output against its problem: find the solution, and see that it supports the status."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable

from dbd.checker.entailment import Entailment, Judge
from dbd.checker.interpretation import Interpretation
from dbd.checker.model import Symbols, check_model
from dbd.checker.refutation import Refutation
from dbd.checker.results import Judgement, RejectedError, Result, UncheckedError
from dbd.deadline import Deadline, OutOfTimeError
from dbd.logic._names import Names
from dbd.logic.formulas import Distinct, Forall, Formula, OneOf
from dbd.logic.problem import Problem, Statement
from dbd.logic.terms import Constant
from dbd.tptp.errors import InputError
from dbd.tptp.reader import parse_annotated, parse_problem
from dbd.tptp.syntax import Annotated

REFUTED = ("Theorem", "Unsatisfiable", "ContradictoryAxioms")
MODELLED = ("Satisfiable", "CounterSatisfiable")
MODEL_ROLES = ("interpretation", "fi_domain", "fi_functors", "fi_predicates")

_STATUS = re.compile(rb"^[%#]* *SZS status (\w+)", re.MULTILINE)
_START = re.compile(rb"^[%#]* *SZS output start (\w+).*$", re.MULTILINE)
_END = re.compile(rb"^[%#]* *SZS output end\b", re.MULTILINE)


class Text:
    """The content of a file, and the path that messages cite."""

    def __init__(self, content: bytes, path: str) -> None:
        self.content = content
        self.path = path


def check_solution(
    problem: Text,
    solution: Text,
    deadline: Deadline,
    closed_domain: bool = False,
    make_judge: Callable[[Names, Deadline], Judge] = Entailment,
) -> Result:
    """Raises ProblemError if either text cannot be read."""
    try:
        return Result(Judgement.VERIFIED, _Check(problem, deadline, closed_domain, make_judge).run(solution))
    except RejectedError as error:
        return Result(Judgement.REJECTED, str(error))
    except UncheckedError as error:
        return Result(Judgement.UNCHECKED, str(error))
    except OutOfTimeError:
        return Result(Judgement.UNCHECKED, "the time limit was reached")


class _Check:
    def __init__(
        self, text: Text, deadline: Deadline, closed_domain: bool, make_judge: Callable[[Names, Deadline], Judge]
    ) -> None:
        self._text = text
        self._deadline = deadline
        self._closed_domain = closed_domain
        self._make_judge = make_judge
        self._problem = parse_problem(text.content, text.path, deadline=deadline)
        self._signature = self._problem.signature
        self._symbols = Symbols(self._signature)

    def run(self, solution: Text) -> str:
        """What was verified."""
        statuses = list(dict.fromkeys(status.decode() for status in _STATUS.findall(solution.content)))
        if len(statuses) > 1:
            raise RejectedError(f"the solution has several statuses: {', '.join(statuses)}")
        status = statuses[0] if statuses else None
        if status is not None and status not in REFUTED + MODELLED:
            raise UncheckedError(f"the status {status} is no verdict")
        form, block = _output_block(solution, status)
        if form in ("Saturation", "Assurance"):
            raise UncheckedError(f"{'a saturation' if form == 'Saturation' else 'an assurance'} cannot be verified")
        assumed = self._closed_domain_axioms() if self._closed_domain else []
        steps = list(parse_annotated(block, self._signature, solution.path, self._deadline))
        if not steps:
            raise UncheckedError("the solution has no proof or model")
        if formulas := [step.formula for step in steps if step.role in MODEL_ROLES]:
            _check_status(status, MODELLED, self._problem, "a model")
            interpretation = Interpretation(formulas, self._deadline)
            check_model(self._problem, self._symbols, interpretation, self._closed_domain)
            return f"a model of size {len(interpretation.structure.elements)}"
        if status in MODELLED and form not in ("Proof", "Refutation", "CNFRefutation"):
            raise UncheckedError("the solution is not a finite interpretation")
        _check_status(status, REFUTED, self._problem, "a refutation")
        self._check_refutation(steps, assumed, status != "ContradictoryAxioms")
        return f"a refutation of {len(steps)} steps"

    def _closed_domain_axioms(self) -> list[Formula]:
        """The constants are distinct and all there is. If there are none, the first Skolem constant is."""
        constants = list(map(Constant, self._symbols.constants)) or [self._signature.fresh_constant()]
        return [Forall(("X",), OneOf(("X",), array("i", constants))), Distinct(tuple(constants))]

    def _check_refutation(self, steps: list[Annotated], assumed: list[Formula], may_use_conjecture: bool) -> None:
        names, text = self._signature.names, self._text
        statements: list[Statement] = list(parse_annotated(text.content, self._signature, text.path, self._deadline))
        Refutation(statements, assumed, names, self._make_judge(names, self._deadline)).check(steps, may_use_conjecture)


def _output_block(solution: Text, status: str | None) -> tuple[str | None, bytes]:
    """The form and the formulas, with blank lines before them so that each keeps its line number."""
    content = solution.content
    start = _START.search(content)
    if start is None:
        return None, content if status is None or re.search(rb"^(fof|cnf)\(", content, re.MULTILINE) else b""
    end = _END.search(content, start.end())
    if end is None:
        raise InputError(
            solution.path, content.count(b"\n", 0, start.end()) + 1, 1, "the output that starts here has no end"
        )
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
