"""`dbd check PROBLEM SOLUTION`: verify a proof or a model."""

from __future__ import annotations

import shutil
import sys
import threading
from argparse import ArgumentParser, Namespace
from concurrent.futures import Future
from functools import partial

from dbd.checker.entailment import Entailment
from dbd.checker.eprover import Eprover
from dbd.checker.results import Judgement, Result
from dbd.checker.solution import Text, check_solution
from dbd.cli.options import positive_number
from dbd.cli.report import Report, comment
from dbd.deadline import Deadline
from dbd.tptp.decoding import read_bytes, to_utf8
from dbd.tptp.errors import InappropriateError, ProblemError

EXIT_CODES = {Judgement.VERIFIED: 0, Judgement.REJECTED: 1, Judgement.UNCHECKED: 3}
BAD_INPUT = 2
STACK_BYTES = 1 << 29  # formulas may nest 20,000 deep


def main(arguments: list[str]) -> int:
    options = _parse(arguments)
    sys.setrecursionlimit(250_000)
    threading.stack_size(STACK_BYTES)
    future: Future[Result] = Future()
    threading.Thread(target=_work, args=(options, future), daemon=True).start()
    try:
        result = future.result()
    except InappropriateError as error:
        result = Result(Judgement.UNCHECKED, str(error))
    except ProblemError as error:
        Report("").write(comment(f"error: {error}"))
        return BAD_INPUT
    except (MemoryError, RecursionError, OSError, KeyboardInterrupt) as error:
        result = Result(Judgement.UNCHECKED, f"the check was stopped by {error!r}")
    Report("").write(comment(f"{result.judgement.value}: {result.reason}"))
    return EXIT_CODES[result.judgement]


def _parse(arguments: list[str]) -> Namespace:
    parser = ArgumentParser(
        prog="dbd check",
        description="Verify a proof or a finite model.",
        epilog="Exit code: 0 verified, 1 rejected, 2 bad input, 3 unchecked.",
        allow_abbrev=False,
    )
    parser.add_argument("problem", metavar="PROBLEM", help="a TPTP problem")
    parser.add_argument("solution", metavar="SOLUTION", help="a prover's output, or - for standard input")
    parser.add_argument("--with", dest="judge", choices=["eprover"], help="have this prover re-prove each step")
    parser.add_argument("--closed-domain", action="store_true", help="the solution was found with this option")
    parser.add_argument("-t", "--time-limit", type=positive_number, metavar="SECONDS", help="limit on wall-clock time")
    options = parser.parse_args(arguments)
    if options.problem == options.solution == "-":
        parser.error("only one of the files can be standard input")
    if options.judge and not shutil.which(options.judge):
        parser.error(f"{options.judge} is not on the PATH")
    return options


def _work(options: Namespace, future: Future[Result]) -> None:
    try:
        deadline = Deadline(options.time_limit)
        problem = Text(read_bytes(options.problem), options.problem)
        solution = Text(to_utf8(read_bytes(options.solution), options.solution), options.solution)
        make_judge = partial(Eprover, options.judge) if options.judge else Entailment
        future.set_result(check_solution(problem, solution, deadline, options.closed_domain, make_judge))
    except Exception as error:
        future.set_exception(error)
