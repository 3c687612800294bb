import shutil
import subprocess
from array import array
from random import Random

import pytest
from tptp_texts import TextMaker

from dbd.formats.tptp.reader import parse_formula
from dbd.formats.tptp.writer import format_formula, format_term
from dbd.logic.formulas import And, Atom, Distinct, Exists, Not, OneOf, Or
from dbd.logic.signature import Signature
from dbd.logic.terms import Application, Symbol

P = Atom(Symbol("p", 0), ())
F_OF_X = Application(Symbol("f", 2), ("X", 0))


def test_what_was_read_reads_back_equal():
    maker, signature = TextMaker(Random(0)), Signature()
    for _ in range(1500):
        formula = parse_formula(maker.formula(), signature, allow_free=True)
        assert parse_formula(format_formula(formula, signature.names), signature, allow_free=True) == formula


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (And((P,)), "p"),
        (Or((And(()), Or(()))), "($true | $false)"),
        (Not(Not(P)), "~~p"),
        (Exists((), P), "p"),
        (Distinct(()), "$true"),
        (OneOf(("X",), array("i")), "$false"),
        (Not(OneOf((F_OF_X,), array("i", [0]))), "f(X,a) != a"),
        (OneOf(("X", 0), array("i", [0, 0])), "(X = a & a = a)"),
    ],
)
def test_formulas_that_only_engines_make(formula, text):
    names = Signature().names
    names.intern("a")
    assert format_formula(formula, names) == text
    assert format_term(F_OF_X, names) == "f(X,a)"


@pytest.mark.skipif(not shutil.which("eprover"), reason="E is not installed")
def test_e_parses_the_text():
    maker, signature = TextMaker(Random(1), plain=True), Signature()
    texts = [text for _ in range(300) if "$distinct" not in (text := maker.formula())]
    lines = [format_formula(parse_formula(f"![X,Y,Z_1]: {text}", signature), signature.names) for text in texts]
    # E allows a name only one arity and one kind, which few random formulas respect.
    lines = [line for line in lines if all(line.count(f"{name}(") < 2 for name in "fgpq")]
    assert len(lines) > 50
    for line in lines:
        run = subprocess.run(["eprover", "--cnf"], input=f"fof(a,axiom,{line}).", capture_output=True, text=True)
        assert run.returncode == 0, (line, run.stderr)
