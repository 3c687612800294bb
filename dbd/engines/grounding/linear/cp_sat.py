"""OR-Tools' CP-SAT, under a budget. Only its compiled module is imported: the usual one takes seven times as long."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ortools.sat.python import cp_model_helper as helper

from dbd.logic.budget import MILLISECOND, Budget, Work
from dbd.logic.hints import NamedTuple

WORK_A_UNIT = 2000 * MILLISECOND  # of the solver's deterministic time


class Answer(NamedTuple):
    """If it `is_final`, `values` are a best solution, or there is none. `cost` is their objective."""

    is_final: bool
    values: Sequence[int] | None
    cost: int


class _Listener(helper.SolutionCallback):
    def __init__(self, found: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._found = found
        self.failure: BaseException | None = None

    def OnSolutionCallback(self) -> None:
        try:
            self._found(list(self.Response().solution))  # type: ignore[no-untyped-call]
        except BaseException as error:
            self.failure = error
            self.StopSearch()


class CpSat:
    """Raises OverflowError for a model whose sums might not fit in words."""

    def __init__(self, text: str) -> None:
        self._model = helper.CpModelProto()
        self._model.parse_text_format(text)
        if helper.CpSatHelper.validate_model(self._model):
            raise OverflowError

    def solve(self, manner: str, work: Work, budget: Budget, found: Callable[[Sequence[int]], None] | None) -> Answer:
        """`found` hears of each better solution. A later call starts from the last."""
        parameters, solver, listener = (
            helper.SatParameters(),
            helper.SolveWrapper(),
            _Listener(found) if found else None,
        )
        parameters.parse_text_format(f"catch_sigint_signal:false absolute_gap_limit:0 {manner}")
        parameters.max_deterministic_time = work / WORK_A_UNIT
        parameters.max_time_in_seconds = max(0.0, budget.remaining())
        solver.set_parameters(parameters)
        if listener:
            solver.add_solution_callback(listener)
        response = solver.solve(self._model)
        budget.spent += int(WORK_A_UNIT * response.deterministic_time)
        if listener and listener.failure:
            raise listener.failure
        statuses = helper.CpSolverStatus
        if response.status == statuses.MODEL_INVALID:
            raise OverflowError
        values = list(response.solution) if response.status in (statuses.OPTIMAL, statuses.FEASIBLE) else None
        objective = self._model.objective if self._model.has_objective() else None
        cost = (
            sum(c * values[v] for v, c in zip(objective.vars, objective.coeffs, strict=True))
            if values and objective
            else 0
        )
        if values and objective:
            self._model.clear_solution_hint()
            self._model.solution_hint.vars.extend(range(len(values)))
            self._model.solution_hint.values.extend(values)
        return Answer(response.status in (statuses.OPTIMAL, statuses.INFEASIBLE), values, cost)
