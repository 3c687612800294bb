"""Each kind of step and of solution, damaged at random in ways that must make it wrong."""

import random
import re

import crowds
import pytest
from evidence import checked, solution_of
from proving import run_dbd, task_of
from theories import seeds

from dbd.engines.outcome import Verdict
from dbd.engines.saturation.engine import Runs
from dbd.engines.saturation.options import Unfolding
from dbd.engines.saturation.strategy import PORTFOLIO
from dbd.evidence.certify.solution import solution_text

STEP = re.compile(r"(\w+\((\w+),\w+,)(.*)(,inference\((\w+),\[.*\],\[)([\w,]*)\]\)\)\.")


class Proof:
    def __init__(self, text, seed, engine=None):
        self.text, self.rng = text, random.Random(seed)
        self.solution = solution_of(text, engine)
        assert checked(text, self.solution).startswith("verified")
        self.steps = [found for line in self.solution.splitlines() if (found := STEP.fullmatch(line))]

    def some(self, rule):
        return self.rng.choice([step for step in self.steps if step[5] == rule])

    def line(self, name):
        return re.search(rf"^\w+\({name},.*", self.solution, re.MULTILINE)[0]

    def rejects(self, step, formula=None, parents=None, source=None):
        """Whether the checker names the step, or one that rests on it, once it is changed."""
        names = step[6] if parents is None else ",".join(parents)
        line = f"{step[1]}{formula or step[3]}{source or step[4]}{names}]))."
        assert line != step[0]
        return checked(self.text, self.solution.replace(step[0], line)).startswith("rejected")


def without(items, item):
    return [each for each in items if each != item]


@pytest.mark.parametrize("make", [crowds.pigeons, crowds.clique])
def test_a_hall_set_needs_its_pigeons_its_holes_and_its_clashes(make):
    for seed in seeds(3):
        proof = Proof(make(2 * seed), seed)
        step = proof.some("pigeonhole")
        parents = step[6].split(",")
        clashes = [name for name in parents if "clashing_pairs" in proof.line(name)]
        holes = [name for name in parents if ",plain,![" in proof.line(name) and name not in clashes]
        pigeons = [name for name in parents if name not in holes + clashes]
        assert proof.rejects(step, parents=[*holes, *clashes, *proof.rng.sample(pigeons, len(holes))])
        assert proof.rejects(step, parents=[*holes, *clashes, *[proof.rng.choice(pigeons)] * len(pigeons)])
        assert proof.rejects(step, parents=without(parents, proof.rng.choice(holes)))
        assert proof.rejects(step, parents=[*holes, *pigeons])
        assert proof.rejects(step, formula="ghost" if step[3] != "$false" else "![X]: ghost(X)")


def test_a_symmetry_needs_its_permutation_and_the_images_of_its_premises():
    for seed in seeds(2):
        proof = Proof(crowds.wheels(seed), seed)
        step = proof.some("symmetry")
        first, *images = step[6].split(",")
        one, other = re.findall(r'"\w+"', step[4])
        for cycle in f'{one},"r0"', f"{one},{one}", f'{one},"nowhere"':
            assert proof.rejects(step, source=step[4].replace(f"{one},{other}", cycle))
        assert proof.rejects(step, formula=step[3].replace(other, one))
        assert proof.rejects(step, parents=[first])
        assert proof.rejects(step, parents=images)


def test_a_permutation_must_be_a_symmetry_of_the_problem():
    text = "fof(a,axiom,p(a)). fof(b,axiom,~p(b))."
    proof = """fof(a,axiom,p(a),file('toy.p',a)). fof(b,axiom,~p(b),file('toy.p',b)).
        fof(s,plain,p(b),inference(symmetry,[status(thm),permutation([[a,b]])],[a,a])).
        fof(f,plain,$false,inference(resolve,[status(thm)],[s,b]))."""
    assert re.match("rejected: step s .*image of a", checked(text, proof))


def hops(seed):
    edges = [(f"n{i}", f"n{i + random.Random(seed + i).choice([1, 3])}") for i in range(600)]
    view = "![X,Z]: (hop(X,Z) <=> ?[Y]: (edge(X,Y) & edge(Y,Z)))"
    return crowds.table("edge", edges) + crowds.axioms(view) + "fof(g,conjecture,![X,Y]: (hop(X,Y) => ~edge(X,Y)))."


def test_an_evaluation_needs_its_definitions_and_must_be_true():
    for seed in seeds(3):
        proof = Proof(hops(seed), seed)
        step = proof.some("evaluate_definitions")
        parents = step[6].split(",")
        assert proof.rejects(step, parents=without(parents, proof.rng.choice(parents)))
        assert proof.rejects(step, formula=f"~({step[3]})")
        assert proof.rejects(step, formula=f'({step[3]}) & edge("n{proof.rng.randrange(600)}","n0")')


def test_an_instance_must_be_one_and_the_sums_must_clash():
    for seed in seeds(4):
        proof = Proof(crowds.sums(seed), seed)
        instance, last = proof.some("instantiate_variables"), proof.some("arithmetic")
        assert proof.rejects(instance, formula=re.sub(r"(\d+)\)\)$", lambda n: f"{int(n[1]) + 1}))", instance[3]))
        assert proof.rejects(last, parents=without(last[6].split(","), instance[2]))


def test_a_count_rests_on_every_axiom_that_it_cites():
    for seed in seeds(4):
        rows = " | ".join(f"X = {number}" for number in random.Random(seed).sample(range(99), 5))
        text = f"""tff(t,type,p: $int > $o). tff(n,type,n: $int). tff(rows,axiom,![X: $int]: (p(X) <=> ({rows}))).
            tff(size,axiom,n = $$count(?[X: $int]: p(X))). tff(goal,conjecture,$less(n,6))."""
        proof = Proof(text, seed)
        step = proof.some("evaluate_arithmetic")
        for parent in (parents := step[6].split(",")):
            line = step[0].replace(step[6], ",".join(without(parents, parent)))
            assert not checked(text, proof.solution.replace(step[0], line)).startswith("verified")
        assert checked(text.replace("n,6", "n,5"), proof.solution.replace("n,6", "n,5")).startswith("rejected")


def test_a_row_must_be_on_its_line_and_a_denied_row_in_no_line(tmp_path):
    rows = [f"u{i},r{i % 7}\n" for i in range(300)]
    options = "--table", "member=m.csv", "p.p"

    def judged(table, solution):
        (tmp_path / "m.csv").write_text("user,role\n" + "".join(table))
        (tmp_path / "p.s").write_text(solution)
        return run_dbd("check", *options, "p.s", cwd=tmp_path).stdout.splitlines()[-1].split(":")[0]

    for seed in seeds(2):
        at = random.Random(seed).randrange(1, 299)
        (tmp_path / "m.csv").write_text("user,role\n" + "".join(rows))
        (tmp_path / "p.p").write_text(f'fof(g,conjecture,member("u{at}","r{at % 7}") & ~member("u0","r3")).')
        solution = run_dbd("--proof", *options, cwd=tmp_path).stdout
        assert f"file('m.csv',{at + 2})" in solution and len(solution) < 1500
        assert judged(rows, solution) == "% verified"
        assert judged(rows, solution.replace(f",{at + 2})", f",{at + 3})")) == "% rejected"
        assert judged(without(rows, rows[at]), solution) == "% rejected"
        assert judged([*rows, "u0,r3\n"], solution) == "% rejected"


def test_a_typed_proof_keeps_to_its_types():
    text = """tff(s,type,s: $tType). tff(t,type,t: $tType). tff(p,type,p: s > $o). tff(c,type,c: t).
        tff(one,axiom,![X: s,Y: s]: X = Y). tff(some,axiom,?[X: s]: p(X)). tff(g,conjecture,![X: s]: p(X))."""
    solution = Proof(text, 0).solution
    for old, new in (r"(sK\d+): s\)", r"\1: t)"), (r"X: s,Y: s", "X: t,Y: t"), (r"p\(sK\d+\)", "p(c)"):
        damaged = re.sub(old, new, solution)
        assert damaged != solution and checked(text, damaged).startswith("rejected")


@pytest.mark.parametrize("seed", seeds(4))
def test_no_saturated_set_stands_for_contradictory_clauses(seed):
    """The checker may fill a gap in a set, so the damage is to the verdict: one more clause makes it wrong."""
    steps = [f"cnf(a,axiom,~p{i}(X) | ~p{i + 1}(s(X)) | p{i + 2}(X))." for i in range(seed)]
    text = "cnf(z,axiom,s(X) != z). cnf(i,axiom,pred(s(X)) = X)." + "".join(steps)
    solution = solution_of(text, "ctr")
    assert checked(text, solution).startswith("verified: a saturated set")
    deep = "s(" * (depth := random.Random(seed).randint(1, 3)) + "z" + ")" * depth
    for extra in "pred(X) = z", f"{deep} = z", f"s({deep}) = {deep}":
        member = f"fof(x,plain,![X]: {extra},introduced(saturation,[],[])).\n% SZS output end"
        for damaged in solution, solution.replace("% SZS output end", member):
            assert checked(f"{text} cnf(x,axiom,{extra}).", damaged).startswith("rejected")


def saturation(text, **options):
    task = task_of(text)
    outcome = Runs(task).start(PORTFOLIO[0]._replace(**options)).advance(10**7)
    solution = (
        f"% SZS status Satisfiable for toy\n{solution_text(Verdict(task, 'ctr', outcome), outcome.evidence(), 'toy')}"
    )
    assert checked(text, solution).startswith("verified: a saturated set")
    return solution


def with_member(solution, formula, mark):
    start = "% SZS output start Saturation for toy\n"
    return solution.replace(start, f"{start}fof(x,plain,{formula},introduced(saturation,[{mark}],[])).\n")


@pytest.mark.parametrize("seed", seeds(4))
def test_no_removal_hides_a_contradiction(seed):
    deep = "s(" * (depth := random.Random(seed).randint(1, 3)) + "z" + ")" * depth
    text = (
        "cnf(d,axiom,two(X) = s(s(X))). cnf(z,axiom,s(X) != z). cnf(i,axiom,pred(s(X)) = X)."
        "cnf(p,axiom,p(X) | ~q(X)). cnf(q,axiom,~p(X) | q(X))."
    )
    solution = saturation(text, unfolding=Unfolding.ALL, removes_blocked=True, orders_by_paths=seed % 2 == 1)
    assert "[unfolded]" in solution and "[blocked]" in solution
    for extra, members in [
        (f"cnf(x,axiom,two({deep}) = z).", [(f"two({deep}) = z", "unfolded"), ("![X]: s(X) = s(s(X))", "unfolded")]),
        (f"cnf(x,axiom,{deep} = z).", [(f"{deep} = z", "blocked"), ("![X,Y]: s(X) = Y", "unfolded")]),
        (f"cnf(x,axiom,p({deep})). cnf(y,axiom,~q({deep})).", [(f"p({deep})", "blocked"), ("![X]: ~q(X)", "blocked")]),
        (f"cnf(x,axiom,p(pred(s({deep})))). cnf(y,axiom,~p({deep})).", [(f"~p({deep})", "blocked")]),
    ]:
        for damaged in solution, *(with_member(solution, *member) for member in members):
            assert not checked(text + extra, damaged).startswith("verified"), damaged
