"""A theory whose tables change agrees with one that is built from the rows that they then have."""

import random
import warnings
from datetime import date

import pytest
from theories import seeds

import dbd
from dbd.analysis.numbers import maintenance
from dbd.pipeline.loading import Loaded

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

VIEWS = """fof(v,axiom,![X,Y]: (open(X,Y) <=> (e(X,Y) & ~b(Y)))).
    fof(w,axiom,![X]: (safe(X) <=> (s(X) & ![Y]: (e(X,Y) => ~b(Y))))).
    fof(u,axiom,![X,Y]: (link(X,Y) <=> (e(X,Y) | e(Y,X))))."""
RULES = {
    "r": [
        "![X,Y]: ({step}(X,Y) => r(X,Y))",
        "![X,Y,Z]: ((r(X,Y) & {step}(Y,Z)) => r(X,Z))",
        "![X,Y,Z]: ((r(X,Y) & r(Y,Z) & ~b(Y)) => r(X,Z))",
        '![X]: (safe(X) => r(X,"0"))',
        "![X,Y]: ((r(X,Y) & (s(X) | b(Y))) => r(Y,X))",
    ],
    "t": ["![X]: ((s(X) & ~r(X,X)) => t(X))", "![X,Y]: ((t(X) & r(X,Y)) => t(Y))", "![X,Y]: ((o(X) & e(X,Y)) => t(Y))"],
    "o": ["![X,Y]: ((t(X) & {step}(X,Y)) => o(Y))"],
}
QUESTIONS = ["r(X,Y)", "t(X)", "o(X) & s(X)", "safe(X)", 'r("1",X)', "s(X) & ~t(X)", "~b(X)"]
CLAIMS = ["r(U,V)", "~r(U,V)", "t(U) | b(V)", "![X]: (r(U,X) => r(V,X))", "open(U,V)", "U = V | e(U,k)"]


def random_theory(rng):
    chosen = [rule for rules in RULES.values() for at, rule in enumerate(rules) if not at or rng.random() < 0.6]
    text = "".join(f"fof(r,axiom,{rule.format(step=rng.choice(['e', 'open', 'link']))})." for rule in chosen)
    if rng.random() < 0.4:
        text = (
            "tff(n,type,n: $int). tff(n,axiom,$true | $less(1,2))." * (rng.random() < 0.7) + "tff(z,type,z: $o)." + text
        )
    if rng.random() < 0.35:  # without recursion, plans are kept
        text = "fof(r,axiom,![X,Y]: (r(X,Y) <=> ?[Z]: (open(X,Z) & link(Z,Y))))."
        text += "fof(t,axiom,![X,Y]: ((r(X,Y) & ~s(Y)) => t(X)))."
        return VIEWS + text + "fof(o,axiom,![X]: (o(X) <=> (b(X) | ?[Y]: (t(Y) & ~r(Y,X) & e(X,Y))))).", {
            "complete": ["t"]
        }
    options = {"complete": list(RULES), "closed_domain": rng.random() < 0.15}
    return VIEWS + text, options


def outcome(theory, query, where):
    result = theory.ask(
        query if where else f"?[{'X,Y' if 'Y' in query else 'X'}]: ({query})", where, answers=not where, time_limit=20
    )
    return result.status, sorted(result.answers)


def test_random_updates_agree_with_a_rebuild(monkeypatch):
    updates, update = [], maintenance._updated
    monkeypatch.setattr(maintenance, "_updated", lambda *arguments: updates.append(update(*arguments)) or updates[-1])
    for seed in seeds(25):
        rng = random.Random(seed)
        text, options = random_theory(rng)
        nodes = [str(n) for n in range(rng.randint(3, 9))]

        def some(name, most, rng=rng, nodes=nodes):
            return [tuple(rng.choices(nodes, k=1 + (name == "e"))) for _ in range(rng.randint(0, most))]

        tables = {"e": some("e", 12), "s": some("s", 4), "b": some("b", 2)}
        theory = dbd.Theory(text, tables=tables, **options)
        for _ in range(8):
            for name in rng.choices("eeesb", k=rng.randint(1, 3)):
                old, rows = set(tables[name]), some(name, 2)
                if rng.random() < 0.5:
                    tables[name] = sorted(old.union(rows))
                    assert theory.add(name, rows) == len(tables[name]) - len(old)
                else:
                    rows += rng.sample(sorted(old), min(len(old), rng.randint(0, 2)))
                    tables[name] = sorted(old.difference(rows))
                    assert theory.remove(name, rows) == len(old) - len(tables[name])
            rebuilt = dbd.Theory(text, tables=tables, **options)
            asked = [(rng.choices(QUESTIONS, [8, 8, 4, 2, 2, 2, 1])[0], None)]
            asked += [(rng.choices(CLAIMS, [4, 4, 4, 4, 4, 1])[0], {"U": rng.choice(nodes), "V": rng.choice(nodes)})]
            for query, where in asked:
                assert outcome(theory, query, where) == outcome(rebuilt, query, where), (
                    seed,
                    text,
                    tables,
                    query,
                    where,
                )
    assert sum(updates) > 3 * len(seeds(25))


def test_a_change_needs_no_new_analysis(monkeypatch):
    text = "fof(a,axiom,![X,Y]: (e(X,Y) => r(X,Y))). fof(b,axiom,![X,Y,Z]: ((r(X,Y) & e(Y,Z)) => r(X,Z)))."
    theory = dbd.Theory(text, tables={"e": [(n, n + 1) for n in range(50)]})
    monkeypatch.setattr(Loaded, "renewed", None)
    assert theory.remove("e", [(20, 21), (7, 7)]) == 1
    assert (theory.entails('r("0","20")'), theory.entails('r("0","21")')) == (True, False)
    assert theory.add("e", [(20, "new"), ("new", 49)]) == 2
    assert sorted(theory.answers('r("19",X)')) == [("20",), ("49",), ("50",), ("new",)]


def test_what_cannot_be_evaluated_is_still_proved():
    theory = dbd.Theory("fof(a,axiom,![X]: (p(X) => (q(X) | r(X)))).", tables={"p": ["a"]})
    theory.add("p", ["b"])
    theory.remove("p", ["a"])
    assert theory.answers("q(X) | r(X)") == [("b",)]
    theory.add("p", ["c"])
    assert "Refutation" in theory.ask('q("c") | r("c")', proof=True).solution


def test_typed_rows_are_read_like_the_table():
    text = "tff(t,type,paid: ($i * $$date * $int) > $o)."
    theory = dbd.Theory(text, tables={"paid(who,day,sum)": [{"sum": 5, "who": "a", "day": "2024-01-02", "x": 0}]})
    theory.add("paid", [("b", date(2024, 3, 1), "1,200")])
    theory.add("paid", [{"day": "2024-05-01", "sum": 7.0, "who": "c"}])
    query = '$$sum(?[N:$int,W,D:$int]: (paid(W,D,N) & $less($$date("2024-02-01"),D))) = T'
    assert theory.answers(query) == [("1207",)]
    theory.remove("paid", [("b", "1 Mar 2024", 1200)])
    assert theory.answers(query) == [("7",)]


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [("pp", [("c", 1)], "did you mean p"), ("p", ["c"], "2 columns"), ("p", [("c", 1), ("d", "x")], "not an integer")],
)
def test_a_bad_change_changes_nothing(name, rows, cause):
    theory = dbd.Theory("tff(t,type,p: ($i * $int) > $o).", tables={"p": [("a", 1)]})
    with pytest.raises(dbd.ProblemError, match=cause):
        theory.add(name, rows)
    assert theory.answers("p(X,N)") == [("a", "1")]


def test_a_new_cell_is_not_doubted():
    theory = dbd.Theory("", tables={"p": ["a"]})
    with pytest.warns(UserWarning, match="is not in the column"):
        assert not theory.entails('p("new")')
    theory.add("p", ["new"])
    with warnings.catch_warnings(action="error"):
        assert theory.entails('p("new")')
    with pytest.warns(UserWarning, match='is not the cell "new"'):
        assert not theory.entails("p(X)", {"X": "NEW"})


def test_columns_are_matched_by_title():
    for label in "p", "p(who,role)":
        theory = dbd.Theory(tables={label: {"who": ["ann"], "role": ["x"]}})
        theory.add("p", {"Role": ["y"], "note": [""], "who": ["bo"]})
        theory.add("p", iter([("cy", "z")]))
        assert sorted(theory.answers("p(W,R)")) == [("ann", "x"), ("bo", "y"), ("cy", "z")]
