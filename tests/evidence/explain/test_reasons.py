"""Clashes against Z3, chains against breadth-first search, and changes of rows against every smaller change."""

import random
import re
from itertools import combinations, product

import pytest
from oracles import z3_has_model
from proving import run_dbd
from theories import mixed_theory, seeds
from trees import Case

import dbd
from dbd.evidence.explain.report import walk

PACKAGES = """
fof(needs, axiom, ![P,Q]: ((installed(P) & needs(P,Q)) => installed(Q))).
fof(conflict, axiom, ![P,N,Q]: ((installed(P) & conflicts(P,N) & provides(Q,N) & P != Q) => ~installed(Q))).
fof(wanted, axiom, installed("shop") & installed("exim")).
"""
ROSTER = """
fof(cover, axiom, ![D,S]: ((day(D) & shift(S)) => ?[P]: (person(P) & works(P,D,S)))).
fof(once, axiom, ![P,D,S,T]: ((works(P,D,S) & works(P,D,T)) => S = T)).
fof(rest, axiom, ![P,D,S]: (off(P,D) => ~works(P,D,S))).
"""
REACH = [
    "fof(a,axiom,![X,Y]: (edge(X,Y) => reach(X,Y))). fof(b,axiom,![X,Y,Z]: ((reach(X,Y) & reach(Y,Z)) => reach(X,Z))).",
    "fof(a,axiom,![X,Y]: (edge(X,Y) => reach(X,Y))). fof(b,axiom,![X,Y,Z]: ((edge(X,Y) & reach(Y,Z)) => reach(X,Z))).",
    "cnf(a,axiom,reach(X,Y) | ~edge(X,Y)). cnf(b,axiom,~reach(X,Y) | ~edge(Y,Z) | reach(X,Z)).",
]


def nodes(explanation, *kinds):
    return [node for _, node in walk(explanation.tree) if node["kind"] in kinds]


def cells(node):
    return tuple(re.findall(r'"(\w+)"', node["formula"]))


@pytest.fixture
def explain(tmp_path):
    def run(text, tables, *options):
        for name, rows in tables.items():
            (tmp_path / f"{name}.csv").write_text("".join(",".join(row) + "\n" for row in [("from", "to"), *rows]))
        (tmp_path / "p.p").write_text(text)
        flags = [word for name in tables for word in ("--table", f"{name}={name}.csv")]
        return run_dbd("explain", *flags, *options, "p.p", cwd=tmp_path)

    return run


def test_a_clash_of_packages_names_its_rows_in_reading_order(explain):
    def among_others(*rows):
        return [*((f"p{i}", f"q{i}") for i in range(900)), *rows]

    tables = {
        "needs": among_others(("shop", "postfix"), ("shop", "q7")),
        "provides": among_others(("exim", "mail")),
        "conflicts": among_others(("postfix", "mail")),
    }
    lines = [line.strip() for line in explain(PACKAGES, tables).stdout.splitlines()]
    assert lines[1] == "The clash is in 2 axioms and 5 rows; none can be left out:"
    chain = [
        'installed("shop"), wanted, p.p line 4',
        "shop needs postfix, needs.csv line 902",
        "postfix conflicts mail, conflicts.csv line 902",
        "exim provides mail, provides.csv line 902",
        'installed("exim"), wanted, p.p line 4',
    ]
    assert lines[2:7] in (chain, chain[::-1])
    assert [line.split(":")[0] for line in lines[7:]] == ["needs", "conflict"]


def test_a_small_clash_keeps_the_analysis(explain):
    tables = {"needs": [("shop", "postfix")], "provides": [("exim", "mail")], "conflicts": [("postfix", "mail")]}
    assert re.search("open +installed/1.*The clash is in", explain(PACKAGES, tables).stdout, re.DOTALL)


def test_an_impossible_roster_names_the_day_and_who_is_off():
    people, days = [f"p{i}" for i in range(9)], [f"d{i}" for i in range(7)]
    off = [(people[(3 * at + i) % 9], day) for at, day in enumerate(days) for i in range(4 if day == "d4" else 3)]
    lists = {"person": people, "day": days, "shift": [f"s{i}" for i in range(6)]}
    tables = {name: [(cell,) for cell in column] for name, column in lists.items()}
    found = dbd.prove(ROSTER, tables=tables | {"off": off}, explain=True).explanation
    rows = [cells(node) for node in nodes(found, "row") if not node["formula"].startswith("shift")]
    assert sorted(rows) == sorted([("d4",), *(row for row in off if row[1] == "d4")])
    assert [node["name"] for node in nodes(found, "axiom")] == ["cover", "once", "rest"]


def test_the_axioms_of_a_clash_clash_and_none_is_idle():
    clashes = minimal = 0
    for seed in seeds(120):
        case = Case(mixed_theory(seed).axioms)
        if z3_has_model(case.sentences, 100) is not False:
            continue
        found = dbd.prove(case.text, explain=True).explanation
        for clash in nodes(found, "clash"):
            named = {node["name"]: case.axioms[int(node["name"][1:])] for node in clash["children"]}
            assert z3_has_model(list(named.values())) is not True, found
            clashes += 1
            if "none can be left out" in clash["text"] and {node["kind"] for node in clash["children"]} == {"axiom"}:
                assert len(named) == len(clash["children"])
                assert all(
                    z3_has_model(list(rest)) is not False for rest in combinations(named.values(), len(named) - 1)
                )
                minimal += 1
    assert clashes > 10 and minimal > 3


def distances(edges, start):
    found, frontier = {}, {start}
    for steps in range(1, len(edges) + 1):
        frontier = {b for a, b in edges if a in frontier} - found.keys()
        found |= dict.fromkeys(frontier, steps)
    return found


@pytest.mark.parametrize("complete", [[], ["reach"]])
def test_a_recursive_fact_gets_a_shortest_chain(complete):
    lengths = set()
    for seed in seeds(15):
        rng = random.Random(seed)
        edges = sorted({(f"n{i}", f"n{(i + rng.randint(1, 4)) % 20}") for i in range(20) for _ in range(2)})
        end, length = rng.choice(sorted(distances(edges, "n0").items()))
        theory = dbd.Theory(REACH[seed % 3], tables={"edge": edges}, complete=complete)
        rows = nodes(theory.explain(f'reach("n0","{end}")'), "row")
        path = list(map(cells, rows))
        assert [edges[node["line"] - 1] for node in rows] == path
        assert ["n0", *(b for _, b in path)] == [*(a for a, _ in path), end]
        assert len(path) == length
        lengths.add(length)
    assert max(lengths) > 3


def can(tables):
    roles = {role for user, role in tables["member"] if user == "u0" and (role, "u0") not in tables["bars"]}
    return any((role, "pay") in tables["grants"] for role in roles)


def changed(tables, changes):
    return {name: rows ^ {row for own, row in changes if own == name} for name, rows in tables.items()}


def test_a_missing_answer_gets_a_smallest_change():
    policy = "fof(can,axiom,![U,P]: (can(U,P) <=> ?[R]: (member(U,R) & grants(R,P) & ~bars(R,U))))."
    users, roles, sizes = ["u0", "u1"], ["r0", "r1", "r2"], set()
    rows = {"member": list(product(users, roles)), "grants": list(product(roles, ["pay", "read"]))}
    rows["bars"] = list(product(roles, users))
    every = list(product(rows, product([*users, *roles, "pay", "read"], repeat=2)))
    for seed in seeds(60):
        rng = random.Random(seed)
        tables = {name: {own[-1], *rng.sample(own, 4 if name == "bars" else 1)} for name, own in rows.items()}
        if not can(tables):
            theory = dbd.Theory(policy, tables={name: sorted(own) for name, own in tables.items()})
            repairs = nodes(theory.explain('can("u0","pay")'), "repair")
            least = next(n for n in range(4) if any(can(changed(tables, some)) for some in combinations(every, n)))
            assert repairs
            for repair in repairs:
                changes = [(node["formula"].split("(")[0], cells(node)) for node in repair["children"]]
                assert can(changed(tables, changes)) and len(changes) == least, (seed, repair)
            sizes.add(least)
    assert sizes >= {1, 2}


def test_one_answer_of_a_question_is_explained(explain):
    text, edges = REACH[0] + 'fof(q,question,?[X]: reach("a",X)).', {"edge": [("a", "b"), ("b", "c"), ("d", "e")]}
    assert 'true: edge("b","c"), edge.csv line 3' in explain(text, edges, "--answer", "c").stdout
    assert "after a change of 1 row" in explain(text, edges, "--answer", "e").stdout
    run = explain(text, edges, "--answer", "c", "--answer", "e")
    assert (run.returncode, "one for each variable" in run.stderr) == (2, True)


def test_a_roster_with_counts_names_the_date():
    text = """tff(t,type,need: ($$date * $int) > $o). tff(t,type,away: ($i * $$date) > $o).
        tff(t,type,on: ($i * $$date) > $o). tff(rest,axiom,![P,D: $$date]: (away(P,D) => ~on(P,D))).
        tff(cover,axiom,![D: $$date,N: $int]: (need(D,N) => $greatereq($$count(?[P]: (staff(P) & on(P,D))),N)))."""
    tables = {"staff": [("Ann",), ("Bo",), ("Cy",)], "need": [("2026-02-03", 2), ("2026-02-04", 2)]}
    tables["away"] = [("Cy", "2026-02-03"), ("Ann", "2026-02-04"), ("Bo", "2026-02-04")]
    rows = nodes(dbd.prove(text, tables=tables, explain=True).explanation, "row")
    assert sorted(node["text"].split(",")[0] for node in rows) == [
        "2026-02-04 need 2",
        "Ann away 2026-02-04",
        "Bo away 2026-02-04",
    ]
    assert 'away("Bo",$$date("2026-02-04"))' in [node["formula"] for node in rows]
