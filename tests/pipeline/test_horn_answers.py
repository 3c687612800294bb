"""A positive question over Horn rules has the answers of the completion, without asking for it."""

import random

import pytest
from theories import seeds

import dbd
from dbd.engines.grounding.backbone import Backbone

RULES = [
    "![X,Y,Z]: ((e(X,Y) & r(Y,Z)) => r(X,Z))",
    "![X,Y,Z]: ((r(X,Y) & e(Y,Z)) => r(X,Z))",
    "![X,Y,Z]: ((r(X,Y) & r(Y,Z)) => r(X,Z))",
    "![X,Y,A,B]: ((e(X,A) & r(A,B) & e(B,Y)) => r(X,Y))",
]
QUESTIONS = [
    '?[X]: r("0",X)',
    '?[X]: r(X,"1")',
    "?[X,Y]: r(X,Y)",
    "?[X]: (r(X,X) | e(X,X))",
    '?[X]: ?[Y]: (r("0",Y) & e(X,Y))',
]


@pytest.mark.parametrize("question", QUESTIONS)
def test_many_answers_need_no_model(question, monkeypatch):
    monkeypatch.setattr(Backbone, "model", None)
    for seed in seeds(len(RULES)):
        rng = random.Random(seed)
        tables = {"e": [(0, 1), (1, 0), *((rng.randrange(1500), rng.randrange(1500)) for _ in range(1200))]}
        text = f"fof(a,axiom,![X,Y]: (e(X,Y) => r(X,Y))). fof(b,axiom,{RULES[seed % 4]}). fof(q,question,{question})."
        plain, completed = (dbd.prove(text, tables=tables, complete=names) for names in ([], ["r"]))
        assert (sorted(plain.answers), plain.has_all_answers) == (sorted(completed.answers), True)
