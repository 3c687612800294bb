"""Runs of facts take a short cut through the reader. It must read what the parser would."""

import random

import pytest
from theories import seeds

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.errors import ProblemError

SHAPES = ["p({},{})", "~ p({}, {})", "q({})", "{} != {}", "({} != {})"]
SHAPES += ["f({}) = {}", "q({}) & q({})", "q ({})", "q({}),x"]
PLAIN = ["a", "b_1", '"c d"', '"it\'s"', '""', "a_very_long_constant_indeed"]
ODD = ["'a'", "'B'", "7", "X", '"\\""', '"é"', "g(a)", "a ", "$true", '"open', "", "a/* c */"]


def reading(text):
    try:
        problem = parse_problem(text)
    except ProblemError as error:
        return type(error), error.args[1], error.args[3]
    names = problem.signature.names
    facts = [(f.pattern, f.rows, [f.origin(i).line for i in range(len(f))]) for f in problem.facts]
    return facts, [axiom.formula for axiom in problem.axioms], list(map(names.spelling, range(len(names))))


@pytest.mark.parametrize("oddness", [0, 0.01])
def test_a_comment_after_each_fact_changes_nothing(oddness):
    kinds = set()
    for seed in seeds(300):
        rng, lines = random.Random(seed), []
        for _ in range(4):
            shape, language = rng.choice(SHAPES), rng.choice(["fof", "fof", "fof", "cnf"])
            for _ in range(rng.randrange(30)):
                name, *cells = (rng.choice(ODD if rng.random() < oddness else own) for own in (PLAIN[:2], PLAIN, PLAIN))
                lines.append(f"{'fof' if '&' in shape else language}({name},axiom,{shape.format(*cells)}).")
        found = reading("\n".join(lines))
        assert found == reading(" /**/\n".join(lines)) or '"open' in "".join(lines), seed
        kinds.add(type(found[0]))
    assert len(kinds) == 1 + bool(oddness)
