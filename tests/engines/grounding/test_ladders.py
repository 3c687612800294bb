"""Small integers as clauses, against enumeration."""

import operator
import subprocess
import sys
from itertools import product
from random import Random

import pytest
from arithmetic import RELATIONS
from proving import status_of
from theories import seeds

from dbd.engines.grounding.linear import engine

COMPARISONS = {f"{word}(%s,%s)": test for word, test in RELATIONS.items()} | {"%s = %s": operator.eq}
COMPARISONS |= {"%s != %s": operator.ne}


def comparison(random, names, base):
    chosen = random.sample(names, random.randint(1, len(names)))
    multiples = {name: random.choice((-7, -2, -1, -1, 1, 1, 3)) for name in chosen}
    text, bonus = "0", random.choice((0, 0, -3, 2))
    for name, coefficient in multiples.items():
        text = f"$sum({text},$product({coefficient},{name}))"
    text = f"$sum({text},$ite(on,{bonus},0))" if bonus else text
    limit = base * sum(multiples.values()) + random.randint(-6, 6)
    form, test = random.choice(list(COMPARISONS.items()))
    return form % (text, limit), lambda env: test(
        sum(c * env[name] for name, c in multiples.items()) + bonus * env["on"], limit
    )


def system(seed):
    """Its text, and whether it has a solution."""
    random = Random(seed)
    base, names = random.choice((0, 0, 2**40, -(2**50))), list("abcd"[: random.randint(1, 4)])
    ranges = {name: range(low := base + random.randint(-3, 2), low + random.randint(1, 5)) for name in names}
    lines = ["tff(t,type,on:$o).", *(f"tff(t,type,{name}:$int)." for name in names)]
    lines += [f"tff(r,axiom,$lesseq({own.start},{name}) & $less({name},{own.stop}))." for name, own in ranges.items()]
    clauses = [[comparison(random, names, base) for _ in range(random.randint(1, 2))] for _ in range(len(names) + 1)]
    lines += [f"tff(c,axiom,{' | '.join(text for text, _ in clause)})." for clause in clauses]
    worlds = (dict(zip([*names, "on"], values, strict=True)) for values in product(*ranges.values(), (0, 1)))
    return "\n".join(lines), any(all(any(holds(env) for _, holds in clause) for clause in clauses) for env in worlds)


@pytest.mark.parametrize("room", [engine.LADDER_ROOM, 0], ids=["by clauses", "by CP-SAT"])
def test_verdicts_agree_with_enumeration(room, monkeypatch):
    monkeypatch.setattr(engine, "LADDER_ROOM", room)
    if room:  # only bounds that contradict each other are left to this, and they need no solver
        monkeypatch.setitem(sys.modules, "dbd.engines.grounding.linear.cp_sat", None)
    truths = []
    for seed in seeds(400 if room else 100):
        text, is_solvable = system(seed)
        assert status_of(text, "linear") == ("Satisfiable" if is_solvable else "Unsatisfiable"), f"{seed}\n{text}"
        truths.append(is_solvable)
    assert 0.2 < sum(truths) / len(truths) < 0.8


def test_a_wide_range_goes_to_cp_sat_and_a_narrow_one_does_not():
    program = "import dbd, sys; print(dbd.prove(sys.argv[1], engine='linear').status, 'ortools' in sys.modules)"
    for top, is_wide in ((99, False), (10**9, True)):
        text = f"tff(t,type,x:$int). tff(a,axiom,$less(0,x) & $less(x,{top}) & $product(3,x) != 6)."
        output = subprocess.check_output([sys.executable, "-P", "-c", program, text], text=True)
        assert output.split() == ["Satisfiable", str(is_wide)]
