"""When time runs out, a comment names the dearest formula."""

import re
from itertools import combinations

import pytest
from proving import run_dbd

import dbd

NAMES = " | ".join(f'X = "n{i}"' for i in range(1500))
CHEAP = f"fof(items,axiom,![X]: (item(X) <=> ({NAMES}))).\nfof(cheap,axiom,![X]: (item(X) => on(X))).\n"
ITEMS = " & ".join(f"item({x})" for x in "ABCDE")
APART = " & ".join(f"{x} != {y}" for x, y in combinations("ABCDE", 2))
DEAR = f"fof(dear,axiom,![A,B,C,D,E]: (({ITEMS} & {APART}) => ?[F]: (item(F) & {APART.replace('A', 'F')} & F != A)))."


@pytest.mark.parametrize("cores", [1, 2])
def test_the_command_line_names_the_formula_its_place_and_its_size(tmp_path, cores):
    (tmp_path / "slow.p").write_text(CHEAP + DEAR)
    status, reason, blame = run_dbd("--cores", cores, "-t", 3, tmp_path / "slow.p").stdout.splitlines()
    assert (status, reason) == ("% SZS status Timeout for slow", "% the time limit was reached")
    assert re.fullmatch(r"% The dearest formula .* dear \(.*slow.p:3\): [\d,]+ steps or more, [\d,]+ rows.", blame)


def test_the_api_notes_it_only_if_time_runs_out():
    assert "was dear" in dbd.prove(CHEAP + DEAR, time_limit=2).notes[-1]
    assert dbd.prove(CHEAP + "fof(g,conjecture,?[X]: on(X)).").notes == []
