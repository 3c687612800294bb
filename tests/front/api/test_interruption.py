from itertools import count
from time import monotonic

import pytest
from agreement import judged
from proving import MODELLED, REFUTED
from theories import seeds

import dbd


@pytest.mark.parametrize("proof", [False, True])
def test_time_may_run_out_at_any_look_at_the_clock(proof, monkeypatch):
    statuses = set()
    for seed in seeds(40):
        case, has_model = judged(seed)
        right = {True: MODELLED, False: REFUTED, None: MODELLED + REFUTED}[has_model]
        for in_time in (1, 2, 3, 5, 8, 13, 21, 55, 144):
            looks = count()
            monkeypatch.setattr(
                "dbd.logic.deadline.monotonic", lambda c=looks, n=in_time: monotonic() + 1e6 * (next(c) >= n)
            )
            status = dbd.prove(case.text, time_limit=0.3, proof=proof).status
            assert status in (*right, "Timeout"), (seed, in_time)
            statuses.add(status)
    assert {"Timeout", "Theorem", "CounterSatisfiable"} <= statuses
