"""The way of a problem: load, analyse, schedule, then evidence, answers and explanation."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic

from dbd.analysis.task import Task
from dbd.engines.outcome import Evidence, Finding, Verdict
from dbd.engines.protocol import Settings
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import ProblemError
from dbd.logic.nesting import has_room, in_roomy_thread
from dbd.pipeline.request import Extent, Request
from dbd.pipeline.result import Recorder
from dbd.pipeline.turns import Turns

FAILURES = {
    OutOfTimeError: ("Timeout", "the time limit was reached"),
    MemoryError: ("MemoryOut", "the system has no more memory to give"),
    RecursionError: ("ResourceOut", "the problem is nested too deeply"),
}
SPENT = tuple(FAILURES)


def carry_out(request: Request, deadline: Deadline, recorder: Recorder) -> None:
    """Report a status, and all else that was asked for. Bad input raises ProblemError."""
    stages, subject = _Stages(request, deadline, recorder), request.subject
    deadline.cores, deadline.report = request.limits.cores, recorder.suspect
    try:
        if has_room() or not subject.is_deep:
            try:
                return stages.run()
            except RecursionError:
                if has_room():
                    raise
            subject.is_deep = True
            recorder.start_over()
        return in_roomy_thread(stages.run, deadline)
    except SPENT as error:
        return stages.stop(error)


class _Stages:
    def __init__(self, request: Request, deadline: Deadline, recorder: Recorder) -> None:
        self._request = request
        self._subject = request.subject
        self._deadline = deadline
        self._recorder = recorder

    def stop(self, error: BaseException) -> None:
        failures = (words for kind, words in FAILURES.items() if isinstance(error, kind))
        self._recorder.conclude(*next(failures, ("Error", f"internal error, please report it: {error!r}")))

    def run(self) -> None:
        try:
            self._started = monotonic()
            self._subject.load(self._request, self._deadline, self._recorder)
            self._read = monotonic()
            if status := self._subject.look_up():
                self._recorder.conclude(status)
                self._recorder.count({"engine": "datalog"})
                self._list_answers(status)
            elif self._request.asks_each and (names := self._subject.questions()):
                self._search_each(names)
            else:
                self._search()
        except (OutOfTimeError, ProblemError):
            raise
        except BaseException:
            self._subject.spoil()  # engines can be resumed after a deadline, but not after just anything
            raise

    def _search_each(self, names: list[str]) -> None:
        """None may take more than its part of the time that is left, so that a hard one does not stop the rest."""
        self._recorder.announce(names)
        for number, name in enumerate(names):
            self._recorder.begin(name)
            task, left = self._subject.pick(number), self._deadline.remaining()
            own = self._deadline.earlier_by(left * (1 - 1 / (len(names) - number)) if left < float("inf") else 0)
            try:
                with task.budget.until(own):
                    self._search(task)
            except SPENT as error:
                self.stop(error)

    def _search(self, task: Task | None = None) -> None:
        request, recorder = self._request, self._recorder
        recorder.enter("deciding")
        turns = Turns(task or self._subject.task(), request.engine, Settings(request.depth))
        self._show: Callable[[Evidence | None], None] | None = None
        if request.shown:
            from dbd.pipeline.showing import Showing

            self._show = Showing(turns.task, request.shown, recorder).report
        if request.explanation is Extent.GRAPH:
            turns.task.problem.refuse_numbers("dbd explain --dot")
        if (typed := turns.task.problem.numeric) and typed.objective is not None and not request.explanation:
            return self._optimise(turns)
        if request.explanation in (Extent.GRAPH, Extent.WHOLE):
            self._explain_analysis(turns)
        if request.explanation is Extent.GRAPH:
            recorder.conclude("Success")
        elif not self._decide(turns):
            self._give_up(turns)
        return None

    def _give_up(self, turns: Turns) -> None:
        recorder, reasons = (
            self._recorder,
            [outcome.statistics.pop("reason", "") for outcome in turns.given_up.values()],
        )
        recorder.conclude("GaveUp")
        for reason in filter(None, reasons):
            recorder.note(str(reason))
        recorder.count({"gave up": {name: outcome.statistics for name, outcome in turns.given_up.items()}})
        recorder.count(_schedule(turns))
        self._list_answers("GaveUp")

    def _optimise(self, turns: Turns) -> None:
        """In one process, which has the best model so far. The first model settles the status."""
        from dbd.pipeline.best import Improvements

        improvements = Improvements(turns.task, self._subject.name, self._recorder, self._show)
        verdict = turns.run()
        if not improvements.count:
            self._conclude(verdict, turns) if verdict else self._give_up(turns)
        elif verdict:
            assert verdict.outcome.finding is Finding.SATISFIED, "two engines disagree"
            self._recorder.confirm()
            self._recorder.count({"engine": verdict.engine, **verdict.outcome.statistics, **_schedule(turns)})

    def _decide(self, turns: Turns) -> bool:
        cores = self._request.limits.cores
        verdict = turns.run_first_turn()
        if verdict is None and cores > 1 and len(turns.open_seats()) > 1:
            from dbd.pipeline.parallel import run_side_by_side

            return run_side_by_side(turns, cores, lambda found: self._conclude_apart(found, turns))
        if verdict := verdict or turns.run():
            self._conclude(verdict, turns)
        return verdict is not None

    def _conclude_apart(self, verdict: Verdict, turns: Turns) -> None:
        """In the process of a team, from which no exception gets out."""
        try:
            self._conclude(verdict, turns)
        except Exception as error:
            self.stop(error)

    def _conclude(self, verdict: Verdict, turns: Turns) -> None:
        request, recorder = self._request, self._recorder
        recorder.conclude(verdict.status)
        reason = next(seat.entry.reason for seat in turns.history if seat.entry.engine == verdict.engine)
        seconds = {"seconds reading": self._read - self._started, "seconds proving": monotonic() - self._read}
        recorder.count({"engine": verdict.engine, "picked because": reason, **verdict.outcome.statistics, **seconds})
        recorder.count(_schedule(turns))
        if request.proof:
            recorder.enter("writing the evidence")
            self._present(verdict)
        if self._show:
            from dbd.pipeline.evidence import complete_evidence

            self._show(complete_evidence(verdict) if verdict.outcome.finding is Finding.SATISFIED else None)
        if request.explanation:
            from dbd.pipeline.explaining import answer_section

            recorder.explain(answer_section(verdict, request.explanation_lines))
        self._list_answers(verdict.status)

    def _present(self, verdict: Verdict) -> None:
        from dbd.pipeline.evidence import solution_for

        try:
            self._recorder.present(solution_for(verdict, self._subject.name))
        except (OutOfTimeError, MemoryError) as error:  # the answers are still listed, as far as they can be
            if isinstance(error, MemoryError):
                self._subject.spoil()
            self.stop(error)

    def _list_answers(self, status: str) -> None:
        request = self._request
        if request.wants_answers or (self._subject.expects_answers() and not request.explanation):
            self._recorder.enter("listing answers")
            self._subject.list_answers(status, request.answer_limit, self._recorder)

    def _explain_analysis(self, turns: Turns) -> None:
        from dbd.evidence.explain.graph import dependency_graph
        from dbd.evidence.explain.sections import analysis_sections

        if self._request.explanation is Extent.GRAPH:
            self._recorder.explain({"kind": "graph", "text": dependency_graph(turns.task), "children": []})
        for section in analysis_sections(turns.task) if self._request.explanation is Extent.WHOLE else ():
            self._recorder.explain(section)


def _schedule(turns: Turns) -> dict[str, object]:
    """The rows of the schedule that were in the running, each with the work that it expected and that it got."""
    rows = [(*seat.entry.cells, seat.expected, seat.spent) for seat in turns.history]
    return {"work": turns.task.budget.spent, "schedule": rows}
