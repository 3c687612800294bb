"""On one core the same input and options give the same proof, whatever the clock and the hash seed do."""

import os
import random
import re
from itertools import accumulate, count

import pytest
from agreement import judged
from calculi import ROOT
from proving import run_dbd
from theories import seeds

import dbd
from dbd.pipeline import turns

# Several strategies and engines have turns before one of them finishes.
COMMUTATOR = """cnf(a,axiom,m(m(X,Y),Z) = m(X,m(Y,Z))). cnf(e,axiom,m(e,X) = X). cnf(i,axiom,m(i(X),X) = e).
    cnf(c,axiom,c(X,Y) = m(X,m(Y,m(i(X),i(Y))))). cnf(t,axiom,m(X,m(X,X)) = e). cnf(g,axiom,c(c(a,b),b) != e)."""
SIX = """cnf(a,axiom,m(m(X,Y),Z) = m(X,m(Y,Z))). cnf(e,axiom,m(e,X) = X). cnf(i,axiom,m(i(X),X) = e).
    cnf(six,axiom,m(X,m(X,m(X,m(X,m(X,X))))) = e). cnf(g,axiom,m(a,b) != m(b,a))."""


@pytest.mark.parametrize("text", [COMMUTATOR, SIX, (ROOT / "problems" / "sudoku.p").read_text()], ids=range(3))
def test_two_processes_print_the_same(text):
    outputs = set()
    for seed in "1", "2":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        output = run_dbd("--cores", 1, "--proof", "--stats", "-", stdin=text, env=environment).stdout
        outputs.add(re.sub(r"% seconds .*", "", output))
    (output,) = outputs
    assert "SZS output end" in output


def test_a_clock_that_jumps_changes_nothing(monkeypatch):
    monkeypatch.setattr(turns, "FIRST_TURN", 100)  # so that small problems take many turns
    monkeypatch.setattr(turns, "FIRST_TURN_WITHOUT_DATA", 100)
    texts = [SIX, *(judged(seed)[0].text for seed in seeds(60) if judged(seed)[1] is not None)]
    steady = [dbd.prove(text, proof=True) for text in texts]
    rng = random.Random(0)
    clock = accumulate(rng.choice([0, 0, 50]) for _ in count())
    monkeypatch.setattr("dbd.logic.deadline.monotonic", lambda: next(clock))
    for text, expected in zip(texts, steady, strict=True):
        result = dbd.prove(text, proof=True, time_limit=1e12)
        assert result.solution == expected.solution is not None, text
        assert result.statistics["schedule"] == expected.statistics["schedule"], text
