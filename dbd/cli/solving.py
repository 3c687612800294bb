"""The work behind `dbd FILE`: read, prove, and turn whatever happens into a status."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from dbd.cli.inputs import load
from dbd.cli.options import Options
from dbd.cli.report import comment, problem_name
from dbd.cli.supervisor import Channel
from dbd.deadline import Deadline, OutOfTimeError
from dbd.prover.turns import Turns, Verdict, prepare
from dbd.tptp.errors import ProblemError


@contextmanager
def concluding_on_failure(channel: Channel) -> Iterator[None]:
    try:
        yield
    except ProblemError as error:
        channel.conclude(error.status, str(error))
    except OutOfTimeError:
        channel.conclude("Timeout", "the time limit was reached")
    except MemoryError:
        channel.conclude("MemoryOut", "the system has no more memory to give")
    except RecursionError:
        channel.conclude("ResourceOut", "the problem is nested too deeply")
    except Exception as error:
        channel.conclude("Error", f"internal error, please report it: {error!r}")


def solve(options: Options, deadline: Deadline, channel: Channel) -> None:
    def conclude(verdict: Verdict) -> None:
        channel.conclude(verdict.status)
        if options.stats:
            channel.write(_statistics(verdict, {"reading": read - started, "proving": monotonic() - read}))
        if options.proof:
            from dbd.certify.solution import solution_text

            with concluding_on_failure(channel):
                channel.write(solution_text(verdict, problem_name(options.file)))
        if options.answers or options.answer_limit or any(c.role == "question" for c in problem.conjectures):
            with concluding_on_failure(channel):
                _write_answers(verdict, options, channel)

    with concluding_on_failure(channel):
        started = monotonic()
        problem = load(options, deadline, lambda note: channel.write(comment(note)))
        read = monotonic()
        turns = prepare(problem, deadline, options.engine, options.proof)
        turns.task.depth = options.depth
        if not _run(turns, options.cores or _available_cores(), conclude):
            channel.conclude("GaveUp")
            for engine, outcome in turns.given_up.items() if options.stats else ():
                channel.write(_lines({"gave up": engine, **outcome.statistics}))


def _write_answers(verdict: Verdict, options: Options, channel: Channel) -> None:
    from dbd.answers.question import question_of
    from dbd.answers.text import answer_text

    question = question_of(verdict.task.problem.conjectures, bool(options.answers or options.answer_limit))
    if question is None:
        channel.write(comment("There are no answers to list: no conjecture begins with ?[...]."))
        return
    for piece in answer_text(verdict, question, options.answer_limit, problem_name(options.file)):
        channel.write(piece)


def _run(turns: Turns, cores: int, conclude: Callable[[Verdict], None]) -> bool:
    verdict = turns.run_first_slice()
    if verdict is None and cores > 1 and len(turns.entries) > 1:
        from dbd.prover.parallel import run_side_by_side

        return run_side_by_side(turns, cores, conclude)
    if verdict := verdict or turns.run():
        conclude(verdict)
    return verdict is not None


def _available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _statistics(verdict: Verdict, seconds: dict[str, float]) -> str:
    lines = {"engine": verdict.entry.engine, "picked because": verdict.entry.reason, **verdict.outcome.statistics}
    lines |= {f"seconds {phase}": f"{time:.3f}" for phase, time in seconds.items()}
    return _lines(lines)


def _lines(values: dict[str, object]) -> str:
    return comment("\n".join(f"{name}: {value}" for name, value in values.items()))
