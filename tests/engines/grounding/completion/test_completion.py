from agreement import agrees
from theories import seeds

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.pipeline.turns import prepare


def test_completion_agrees_with_z3():
    verdicts = [agrees(seed, "completion") for seed in seeds(400)]
    assert sum(verdict is not None for verdict in verdicts) > len(verdicts) // 5


def test_it_is_picked_for_much_data_with_few_disjunctions():
    rows = " | ".join(f'(X = "n{i}" & Y = "n{i + 1}")' for i in range(2000))
    text = f"""fof(t,axiom,![X,Y]: (next(X,Y) <=> ({rows}))). fof(d,axiom,start("n1") | start("n7")).
        fof(r,axiom,![X,Y]: ((start(X) & next(X,Y)) => seen(Y))). fof(g,conjecture,seen("n2") | seen("n8"))."""
    verdict = prepare(parse_problem(text), Deadline()).run()
    assert (verdict.status, verdict.engine) == ("Theorem", "completion")
