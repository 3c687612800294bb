import operator
from fractions import Fraction
from random import Random

import pytest
from theories import seeds

import dbd

RELATIONS = {"$less": operator.lt, "$lesseq": operator.le, "$greater": operator.gt, "$greatereq": operator.ge}


def test_joins_on_ranges_agree_with_nested_loops():
    for seed in seeds(25):
        random = Random(seed)
        sort, unit = random.choice([("$int", 1), ("$int", 1), ("$rat", Fraction(1, 7))])
        base = random.choice([0, 0, 2**53, 2**63 - 20, -(10**25), 10**400])
        rows = [(random.choice("ab"), *[base + unit * random.randrange(40) for _ in "xy"]) for _ in range(150)]
        tests = [
            (random.choice(list(RELATIONS)), random.randrange(2), random.randrange(2), random.randint(-9, 9))
            for _ in "123"
        ]
        key, over = random.choice("KL"), "/1" * (sort == "$rat")
        comparisons = " & ".join(f"{name}({'AB'[i]},$sum({'CD'[j]},{gap}{over}))" for name, i, j, gap in tests)
        theory = dbd.Theory(f"tff(t,type,t:($i*{sort}*{sort})>$o).", tables={"t": rows})
        found = theory.answers(
            f"?[A:{sort},D:{sort}]: ?[K,L,B:{sort},C:{sort}]: (t(K,A,B) & t({key},C,D) & {comparisons})"
        )
        assert {tuple(map(Fraction, row)) for row in found} == {
            (left[1], right[2])
            for left in rows
            for right in rows
            if (key == "L" or left[0] == right[0])
            and all(RELATIONS[n](left[1 + i], right[1 + j] + g) for n, i, j, g in tests)
        }, seed


@pytest.mark.parametrize("condition", ["$lesseq(A,P) & $lesseq(P,B)", "$lesseq($difference(P,A),5) & $less(A,P)"])
def test_an_interval_join_is_no_cross_product(condition):
    count = 3000
    tables = {"span": [(10 * n, 10 * n + 5) for n in range(count)], "point": [10 * n + 7 for n in range(count)]}
    types = "tff(t,type,span:($int*$int)>$o). tff(t,type,point:$int>$o)."
    claim = f"tff(g,conjecture,~?[A:$int,B:$int,P:$int]: (span(A,B) & point(P) & {condition}))."
    result = dbd.prove(types + claim, tables=tables)
    assert (result.status, result.statistics["rows visited"] < 5 * count) == ("Theorem", True)
