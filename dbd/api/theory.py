"""Axioms that are loaded once and asked many things."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from threading import TIMEOUT_MAX, Lock
from typing import TypeAlias, TypeVar

from dbd.answers.inquiry import Inquiry, limited
from dbd.answers.question import Question, question_of
from dbd.api.analysis import MOST_WEAR, PLAN_WEAR, SEARCH_WEAR, Analysis, Value, open_instance
from dbd.api.axioms import Axioms
from dbd.api.inputs import Source, Tables, load, names_of
from dbd.api.queries import PATH, Form, cell_spellings, parse_query
from dbd.api.results import (
    Result,
    UndecidedError,
    check_answer_limit,
    deadline_of,
    noting_failure,
    record_answers,
    record_verdict,
)
from dbd.deadline import Deadline, OutOfTimeError
from dbd.logic.formulas import Exists, Forall, Formula
from dbd.logic.problem import Statement
from dbd.logic.traversal import children
from dbd.prover.turns import Turns
from dbd.task import Task
from dbd.tptp.errors import InputError, ProblemError

Kept = TypeVar("Kept")
Where: TypeAlias = Mapping[str, str | int]
MOST_REMEMBERED = 10_000  # texts of queries, and as many verdicts


class Theory:
    """TPTP axioms, as text or a path, with tables. Conjectures among them are ignored.

    A query is a formula. `where` gives its free variables values, which are cells: `{"U": "Ann"}` makes U the distinct
    object `"Ann"`. Threads may share a theory; their queries take turns. Bad input raises `ProblemError`, and loading
    raises `OutOfTimeError` after `time_limit` seconds.
    """

    def __init__(
        self,
        source: Source = "",
        *,
        tables: Tables | None = None,
        complete: Iterable[str] = (),
        closed_domain: bool = False,
        time_limit: float | None = None,
    ) -> None:
        deadline = deadline_of(time_limit)
        self.notes: list[str] = []
        self._axioms = Axioms(load(source, tables, deadline, self.notes), closed_domain, names_of(complete))
        self._analysis = Analysis(self._axioms.alone(deadline), deadline)
        self.notes += self._axioms.notes
        self._lock = Lock()
        self._forms: dict[tuple[object, ...], Form] = {}
        self._texts: dict[tuple[object, ...], tuple[Form, list[str]]] = {}
        self._verdicts: dict[tuple[object, ...], tuple[str, object]] = {}

    def ask(
        self,
        query: str,
        where: Where | None = None,
        *,
        answers: bool = False,
        answer_limit: int | None = None,
        proof: bool = False,
        time_limit: float | None = None,
    ) -> Result:
        """Decide whether the axioms entail the query.

        With `answers`, find the certain values of its free variables, or else of the variables of its outermost `?`.
        """
        deadline, result, where = deadline_of(time_limit), Result(), where or {}
        check_answer_limit(answer_limit)
        answers = answers or answer_limit is not None
        cells = cell_spellings(where)
        key = query, *where, *cells
        if not (answers or proof) and (known := self._verdicts.get(key)):
            result.status, result.statistics["engine"] = known
            return result
        with noting_failure(result), self._turn(deadline):
            form, spellings = self._read(query, tuple(where), answers)
            spellings = spellings + cells
            values = self._analysis.values(spellings)
            if self._fits_analysis(form, values, proof, deadline):
                self._consult(result, form, values, proof)
                if answers:
                    self._add_answers(result, form, values, answer_limit)
            else:
                task = Task(self._axioms.with_query(form, spellings, deadline), deadline, proof)
                record_verdict(result, Turns(task, None).run(), proof, "query")
                if answers:
                    record_answers(result, task, _question(task.problem.conjectures[0].formula), answer_limit)
            if result.is_decided and not answers:
                _remember(self._verdicts, key, (result.status, result.statistics["engine"]))
        return result

    def entails(self, query: str, where: Where | None = None, *, time_limit: float | None = None) -> bool:
        """True if the query follows from the axioms, False if it does not; otherwise it raises `UndecidedError`."""
        result = self.ask(query, where, time_limit=time_limit)
        if not result.is_decided:
            raise UndecidedError(f"the query ended in {result.status}", result)
        return bool(result)

    def answers(
        self, query: str, where: Where | None = None, *, limit: int | None = None, time_limit: float | None = None
    ) -> list[tuple[str, ...]]:
        """The certain answers as rows of cells: all, or `limit` of them; otherwise it raises `UndecidedError`."""
        result = self.ask(query, where, answers=True, answer_limit=limit, time_limit=time_limit)
        if not result.has_all_answers and len(result.answers) != limit:
            raise UndecidedError(
                " ".join([f"the answers cannot all be listed: {result.status}.", *result.notes]), result
            )
        return result.rows

    def explain(self, query: str, where: Where | None = None, *, time_limit: float | None = None) -> str:
        """The answer and the reason for it, as `dbd explain` ends; or it raises `UndecidedError`."""
        from dbd.explain.sections import reason_text, verdict_heading

        deadline, result, where = deadline_of(time_limit), Result(), where or {}
        with noting_failure(result), self._turn(deadline):
            form, spellings = self._read(query, tuple(where), False)
            spellings = spellings + cell_spellings(where)
            values = self._analysis.values(spellings)
            if self._fits_analysis(form, values, True, deadline):
                task: Task = self._inquiry(form, values, True)
            else:
                task = Task(self._axioms.with_query(form, spellings, deadline), deadline, True)
            if verdict := Turns(task, None).run():
                return verdict_heading(verdict) + reason_text(verdict)
        raise UndecidedError(f"the query ended in {result.status}", result)

    @contextmanager
    def _turn(self, deadline: Deadline) -> Iterator[None]:
        """Sole use of the analysis, which is made anew if it is worn."""
        if not self._lock.acquire(timeout=max(0.0, min(deadline.remaining(), TIMEOUT_MAX))):
            raise OutOfTimeError
        try:
            if self._analysis.wear > MOST_WEAR:
                self._analysis = Analysis(self._axioms.alone(deadline), deadline)
                self._forms, self._texts = {}, {}
            with limited(self._analysis.task, deadline):
                yield
        except (OutOfTimeError, ProblemError):
            raise
        except BaseException:
            self._analysis.wear += MOST_WEAR + 1  # engines can be resumed after a deadline, but not after just anything
            raise
        finally:
            self._lock.release()

    def _read(self, text: str, given: tuple[str, ...], is_question: bool) -> tuple[Form, list[str]]:
        """The form of a query, and the spellings of its constants."""
        if (found := self._texts.get((text, given, is_question))) is None:
            formula, signature = parse_query(text, given, self._axioms.is_typed)
            if (form := self._forms.get((formula, given, is_question))) is None:
                form = self._forms[formula, given, is_question] = Form(formula, signature, given, is_question)
                self._analysis.wear += PLAN_WEAR
            if is_question:
                _question(form.formula)
            found = form, list(map(signature.names.spelling, range(len(signature.names))))
            _remember(self._texts, (text, given, is_question), found)
        return found

    def _fits_analysis(self, form: Form, values: list[Value], is_quoted: bool, deadline: Deadline) -> bool:
        """Whether the query leaves the axioms as they were analysed. Evidence that quotes it cannot generalise it."""
        if not self._analysis.knows_symbols(form):
            return False
        if any(isinstance(value, str) for value in values):
            return not (is_quoted or self._axioms.is_typed or self._analysis.task.domain_axioms.closure)
        if self._axioms.is_typed:
            if _has_quantifier(form.formula):
                return False
            self._axioms.check_types(open_instance(form, values), deadline)
        return True

    def _consult(self, result: Result, form: Form, values: list[Value], proof: bool) -> None:
        if not proof and (status := self._analysis.evaluate(form, values)):
            result.status, result.statistics["engine"] = status, "datalog"
        else:
            record_verdict(result, Turns(self._inquiry(form, values, proof), None).run(), proof, "query")

    def _inquiry(self, form: Form, values: list[Value], wants_evidence: bool) -> Inquiry:
        self._analysis.wear += SEARCH_WEAR
        return Inquiry(self._analysis.task, self._analysis.sentence(form, values), wants_evidence)

    def _add_answers(self, result: Result, form: Form, values: list[Value], limit: int | None) -> None:
        analysis = self._analysis
        analysis.wear += PLAN_WEAR
        question = analysis.question(_question(open_instance(form, values)), values)
        record_answers(result, analysis.task, question, limit, analysis.frames())


def _question(formula: Formula) -> Question:
    question = question_of([Statement("query", "question", formula)], True)
    if question is None:
        raise InputError(PATH, 0, 0, "to have answers, a query must have free variables or begin with ?[...]")
    return question


def _has_quantifier(formula: Formula) -> bool:
    return isinstance(formula, (Exists, Forall)) or any(map(_has_quantifier, children(formula)))


def _remember(memory: dict[tuple[object, ...], Kept], key: tuple[object, ...], value: Kept) -> None:
    if len(memory) >= MOST_REMEMBERED:
        memory.clear()
    memory[key] = value
