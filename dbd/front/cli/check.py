"""`dbd check PROBLEM SOLUTION`: verify a proof or a model."""

from __future__ import annotations

import gc
import shutil
import threading
from concurrent.futures import Future

from dbd.evidence.checker.results import Judgement, Result
from dbd.evidence.checker.solution import check_solution
from dbd.formats.tptp.decoding import read_bytes, to_utf8
from dbd.front.cli.inputs import INPUT_OPTIONS, inputs_of
from dbd.front.cli.options import Options, Table, UsageError, parse_options, positive_number
from dbd.front.cli.report import Report, comment
from dbd.logic._stack import allow_frames
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import InappropriateError, ProblemError
from dbd.logic.nesting import FRAMES, STACK_BYTES
from dbd.pipeline.loading import load
from dbd.pipeline.result import Recorder

EXIT_CODES = {Judgement.VERIFIED: 0, Judgement.REJECTED: 1, Judgement.UNCHECKED: 3}
BAD_INPUT = 2

ABOUT = "Verify a proof, a model or a saturation. Exit code: 0 verified, 1 rejected, 2 bad input, 3 unchecked."
OPTIONS: Table = {
    **INPUT_OPTIONS,
    ("file",): {"metavar": "PROBLEM", "help": "a TPTP problem; give the options that the prover had with it"},
    ("solution",): {"metavar": "SOLUTION", "help": "a prover's output, or - for standard input"},
    ("--with",): {
        "dest": "judge",
        "metavar": "PROVER",
        "choices": ["eprover", "cvc5"],
        "help": "have E re-prove each step, or cvc5 each typed one",
    },
    ("--independent",): {"action": "store_true", "help": "never hand a large query to the datalog engine"},
    ("-t", "--time-limit"): {"type": positive_number, "metavar": "SECONDS", "help": "limit on wall-clock time"},
}


def main(arguments: list[str]) -> int:
    try:
        options = _parse(arguments)
    except UsageError as error:
        _say(f"error: {error}; see dbd check --help")
        return BAD_INPUT
    gc.set_threshold(200_000, 50, 100)  # nearly all that a check allocates stays alive
    threading.stack_size(STACK_BYTES)
    future: Future[Result] = Future()
    threading.Thread(target=_work, args=(options, future), daemon=True).start()
    try:
        result = future.result(options.time_limit)
    except (OutOfTimeError, TimeoutError):
        result = Result(Judgement.UNCHECKED, "the time limit was reached")
    except InappropriateError as error:
        result = Result(Judgement.UNCHECKED, str(error))
    except ProblemError as error:
        _say(f"error: {error}")
        return BAD_INPUT
    except (Exception, KeyboardInterrupt) as error:  # the exit code of a traceback would read as a rejection
        result = Result(Judgement.UNCHECKED, f"the check was stopped by {error!r}")
    _say(f"{result.judgement.value}: {result.reason}")
    return EXIT_CODES[result.judgement]


def _say(text: str) -> None:
    Report("").write(comment(text))


def _parse(arguments: list[str]) -> Options:
    options = parse_options(arguments, OPTIONS, "dbd check", ABOUT)
    if options.file == options.solution == "-":
        raise UsageError("only one of the files can be standard input")
    if options.judge and not shutil.which(options.judge):
        raise UsageError(f"{options.judge} is not on the PATH")
    return options


def _work(options: Options, future: Future[Result]) -> None:
    allow_frames(FRAMES)
    try:
        deadline = Deadline(options.time_limit)
        problem = load(inputs_of(options), deadline, Recorder())
        solution = to_utf8(read_bytes(options.solution), options.solution)
        future.set_result(
            check_solution(problem, solution, options.solution, deadline, options.judge, options.independent)
        )
    except Exception as error:
        future.set_exception(error)
