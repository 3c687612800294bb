import pytest
from proving import task_of

from dbd.engines.evaluation.engine import Evaluation
from dbd.logic.budget import STEP


@pytest.mark.parametrize(
    ("rows", "more", "keeps_to_its_turn"),
    [(2000, "", False), (2000, "cnf(o,axiom,p(X) | q(X)).", True), (20, "", True)],
)
def test_only_a_query_on_much_complete_data_outlasts_its_turn(rows, more, keeps_to_its_turn):
    table = " | ".join(f'X = "{number}"' for number in range(rows))
    task = task_of(f'fof(t,axiom,![X]: (t(X) <=> ({table}))). fof(g,conjecture,t("1")).' + more)
    assert task.splits.stated.table_count == 1
    assert (Evaluation(task).run(STEP) is None) == keeps_to_its_turn
