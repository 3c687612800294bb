"""Whatever the BNF gives a meaning is honoured or refused, and never read and then dropped."""

import random
from itertools import combinations

import pytest
from evidence import checked, solution_of
from proving import status_of
from theories import seeds

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.errors import ProblemError


def enumeration(sort, *constructors, kind="datatype"):
    lines = [f"tff({name},type-{kind}_constructor,{name}: {sort})." for name in constructors]
    return "\n".join([f"tff(sort,type-{kind},{sort}: $tType).", *lines, ""])


COLOUR = enumeration("colour", "red", "green")
PAINT = "tff(n,type,node: $tType). tff(p,type,paint: node > colour).\n"


@pytest.mark.parametrize(
    ("axioms", "conjecture", "status"),
    [
        (COLOUR, "red != green", "Theorem"),
        (COLOUR, "![C: colour]: (C = red | C = green)", "Theorem"),
        (COLOUR, "![C: colour]: C = red", "CounterSatisfiable"),
        (COLOUR + "tff(c,type,mine: colour).", "mine = red | mine = green", "Theorem"),
        (COLOUR + "tff(c,type,mine: colour).", "mine != red", "CounterSatisfiable"),
        (COLOUR + PAINT, "![N: node]: (paint(N) != red => paint(N) = green)", "Theorem"),
        (COLOUR + PAINT, "![L: node, M: node, N: node]: (L = M | M = N | L = N)", "CounterSatisfiable"),
        (COLOUR, "![X, Y, Z]: (X = Y | Y = Z | X = Z)", "CounterSatisfiable"),
        (COLOUR + COLOUR, "red != green", "Theorem"),
        (COLOUR + "tff(again,type,red: colour). tff(again,type,colour: $tType).", "red != green", "Theorem"),
        (COLOUR + "tff(same,axiom,red = green).", "$false", "ContradictoryAxioms"),
        ("\n".join(reversed(COLOUR.splitlines())), "red != green", "Theorem"),
        (COLOUR.replace("-datatype,", "- /* */ 'datatype',"), "red != green", "Theorem"),
        (enumeration("'a unit'", "it"), "![X: 'a unit', Y: 'a unit']: X = Y", "Theorem"),
        (enumeration("bit", "on", "off", kind="codatatype"), "on != off & ![B: bit]: (B = on | B = off)", "Theorem"),
        (
            COLOUR.replace("-datatype_constructor", "").replace("-datatype", "-mine"),
            "red != green",
            "CounterSatisfiable",
        ),
    ],
)
def test_an_enumeration_is_closure_and_unique_names(axioms, conjecture, status):
    text = f"{axioms} tff(goal,conjecture,{conjecture})."
    solution = solution_of(text)
    assert solution.split()[3] == status
    assert checked(text, solution).startswith("verified")


def test_random_maps_into_an_enumeration_agree_with_counting():
    statuses = set()
    for seed in seeds(30):
        rng = random.Random(seed)
        sizes = rng.randint(1, 4), rng.randint(1, 4)
        pigeons, holes = ([f"{stem}{i}" for i in range(size)] for stem, size in zip("ph", sizes, strict=True))
        apart = " & ".join(["$true", *(f"in({a}) != in({b})" for a, b in combinations(pigeons, 2))])
        injective = rng.choice([apart, "![X: pigeon, Y: pigeon]: (in(X) = in(Y) => X = Y)"])
        text = enumeration("pigeon", *pigeons) + enumeration("hole", *holes)
        status = status_of(f"{text} tff(in,type,in: pigeon > hole). tff(apart,axiom,{injective}).")
        assert status == ("Satisfiable" if sizes[0] <= sizes[1] else "Unsatisfiable"), seed
        statuses.add(status)
    assert len(statuses) == 2


@pytest.mark.parametrize(
    ("text", "status", "cause"),
    [
        ("tff(s,type-datatype_constructor,mix: colour > colour).", "Inappropriate", "mix takes arguments"),
        ("tff(s,type-datatype_constructor,tint: $i > colour).", "Inappropriate", "tint takes arguments"),
        ("tff(s,type-codatatype,s: $tType). tff(c,type-codatatype_constructor,c: s > s).", "Inappropriate", "c takes"),
        ("tff(s,type-datatype,void: $tType).", "Inappropriate", "void has no constructor"),
        ("tff(s,type-datatype,list: $tType > $tType).", "Inappropriate", "polymorphic"),
        ("tff(s,type-datatype(finite),s: $tType).", "Inappropriate", "subrole datatype(finite)"),
        ("tff(s,type-datatype_selector,head: colour > $i).", "Inappropriate", "subrole datatype_selector"),
        ("tff(s,type-datatype,blue: colour).", "TypeError", "must be $tType"),
        ("tff(s,type-codatatype,colour: $tType).", "TypeError", "both"),
        ("tff(s,type-datatype_constructor,a: $i).", "TypeError", "not declared with the role type-datatype"),
        ("tff(s,type-codatatype_constructor,blue: colour).", "TypeError", "role type-codatatype"),
        ("tff(s,logic,$modal == [$modalities == $modal_system_K]).", "Inappropriate", "$modal"),
        ("tff(s,axiom,{$box} @ (p)).", "SyntaxError", "{"),
        ("tff(s,axiom,[.] p).", "Inappropriate", "not supported"),
        ("tff(s,axiom,<.> p).", "SyntaxError", "<"),
        ("tff(s,type,colour << thing).", "SyntaxError", "<"),
        ("tff(s,axiom,p == q).", "SyntaxError", "="),
        ("tff(s,axiom,red = (# [C: colour]: C != green)).", "SyntaxError", "#"),
        ("tff(s,axiom,# [C: colour]: C != green).", "SyntaxError", "#"),
        ("tff(s,type,pair: [colour, colour]).", "Inappropriate", "tuples"),
        ("tff(s,type,a: $$word).", "Inappropriate", "$$word"),
        ("fof(s,axiom,[p] --> [q]).", "Inappropriate", "sequents"),
        ("fof(s,axiom,$less(1,2)).", "Inappropriate", "$less"),
        ("fof(s,axiom,p($$mine)).", "Inappropriate", "$$mine"),
        ("cnf(s,axiom,$$answer(X)).", "Inappropriate", "$$answer"),
        ("tcf(s,axiom,p).", "Inappropriate", "TCF"),
        ("tpi(s,delete,a).", "Inappropriate", "TPI"),
        ("include('a.ax',[a],space).", "Inappropriate", "name space"),
        ("fof(s,interpretation-domains,![X]: X = a).", "InputError", "interpretation"),
        ("fof(s,fi_domain,![X]: X = a).", "InputError", "fi_domain"),
        ("fof(s,type-datatype,p).", "InputError", "type"),
    ],
)
def test_what_cannot_be_honoured_is_refused_at_its_line(text, status, cause):
    with pytest.raises(ProblemError) as caught:
        parse_problem(COLOUR + text)
    assert (caught.value.status, caught.value.line) == (status, 4)
    assert cause in caught.value.cause


def test_a_constructor_that_an_include_leaves_out_is_no_element(tmp_path):
    (tmp_path / "colour.ax").write_text(COLOUR)
    goal = "tff(goal,conjecture,![C: colour]: C = red)."
    assert status_of(f"include('{tmp_path}/colour.ax',[sort,red]). {goal}") == "Theorem"
    assert status_of(f"include('{tmp_path}/colour.ax'). {goal}") == "CounterSatisfiable"
