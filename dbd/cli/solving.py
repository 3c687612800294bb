"""The work behind `dbd FILE`: read, prove, and turn whatever happens into a status."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from dbd.cli.report import comment
from dbd.cli.supervisor import Channel
from dbd.deadline import Deadline, OutOfTimeError
from dbd.domain.domain import assume_closed_domain
from dbd.prover.turns import Verdict, prepare
from dbd.tptp.errors import ProblemError
from dbd.tptp.reader import read_problem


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


def solve(options: Namespace, deadline: Deadline, channel: Channel) -> None:
    with concluding_on_failure(channel):
        started = monotonic()
        problem = read_problem(options.file, deadline)
        seconds = {"reading": monotonic() - started}
        if options.closed_domain:
            assume_closed_domain(problem)
            channel.write(comment("Assuming a closed domain: the constants are distinct, and there is nothing else."))
        verdict = prepare(problem, deadline, options.engine).run()
        if verdict is None:
            channel.conclude("GaveUp")
            return
        channel.conclude(verdict.status)
        seconds["proving"] = monotonic() - started - seconds["reading"]
        if options.stats:
            channel.write(_statistics(verdict, seconds))


def _statistics(verdict: Verdict, seconds: dict[str, float]) -> str:
    lines = {"engine": verdict.entry.engine, "picked because": verdict.entry.reason, **verdict.outcome.statistics}
    lines |= {f"seconds {phase}": f"{time:.3f}" for phase, time in seconds.items()}
    return comment("\n".join(f"{name}: {value}" for name, value in lines.items()))
