import random

from oracles import z3_has_model
from steps import tree_of
from theories import seeds

from dbd.evidence.checker.steps.resolution import as_clause
from dbd.evidence.checker.steps.rewriting import follows_by_rewriting
from dbd.formats.tptp.reader import parse_problem


def term(rng, depth):
    if depth == 0 or rng.random() < 0.35:
        return rng.choice("XYa")
    return f"f({term(rng, depth - 1)})" if rng.random() < 0.6 else f"g({term(rng, depth - 1)},{term(rng, depth - 1)})"


def test_what_is_taken_for_a_rewriting_follows():
    answers = []
    for seed in seeds(400):
        rng = random.Random(seed)
        left, right, other = f"f({term(rng, 1)})", term(rng, 1), term(rng, 2)
        before = f"p({left},{other})"
        after = before.replace(left, right if seed % 2 else term(rng, 1)).replace("Y", rng.choice("XYZa"), seed % 5)
        problem = parse_problem("".join(f"fof(c,axiom,![X,Y,Z]: {c})." for c in (before, f"{left} = {right}", after)))
        formulas = [axiom.formula for axiom in problem.axioms]
        answers.append(follows_by_rewriting(*map(as_clause, formulas)))
        if answers[-1]:
            *premises, conclusion = (tree_of(formula, problem.signature.names) for formula in formulas)
            assert not z3_has_model([*premises, ("~", conclusion)], 50), (before, left, right, after)
    assert len(answers) // 3 < sum(answers) < len(answers) * 0.9
