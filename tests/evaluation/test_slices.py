import pytest
from proving import task_of

from dbd.deadline import Deadline
from dbd.evaluation.engine import solve


@pytest.mark.parametrize(
    ("rows", "more", "keeps_slice"), [(2000, "", False), (2000, "cnf(o,axiom,p(X) | q(X)).", True), (20, "", True)]
)
def test_only_a_query_on_much_complete_data_outlasts_its_slice(rows, more, keeps_slice):
    table = " | ".join(f'X = "{number}"' for number in range(rows))
    task = task_of(f'fof(t,axiom,![X]: (t(X) <=> ({table}))). fof(g,conjecture,t("1")).' + more)
    task.deadline.at = end_of_slice = Deadline(600).at
    solve(task, task.deadline)
    assert task.deadline.at == (end_of_slice if keeps_slice else task.final_deadline.at)
