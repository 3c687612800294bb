"""Running the prover from a test."""

import subprocess
import sys

from dbd.analysis.task import Task
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.pipeline.turns import prepare

REFUTED = ("Theorem", "Unsatisfiable", "ContradictoryAxioms")
MODELLED = ("Satisfiable", "CounterSatisfiable")
COMMAND = [sys.executable, "-P", "-m", "dbd"]  # -P: the installed package, not the source beside it
NAMES = "fof(d,axiom,![X]: (" + " | ".join(f'X = "{i}"' for i in range(3000)) + "))."
_NEVER = "![A,B,C,D]: (A = B | B = C | A = C | A = D | B = D | C = D | (A != B & C != D))"
ENDLESS = f"{NAMES} fof(g,conjecture,{_NEVER})."


def task_of(text):
    return Task(parse_problem(text), Deadline())


def status_of(text, engine=None, seconds=60):
    try:
        verdict = prepare(parse_problem(text), Deadline(seconds), engine).run()
    except OutOfTimeError:
        return "Timeout"
    return verdict.status if verdict else "GaveUp"


def run_dbd(*arguments, stdin=None, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=120, check=False, **options)
