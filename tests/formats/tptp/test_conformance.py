"""Against an independent rendering of the TPTP BNF: `pip install --no-deps tptp-lark-parser`."""

from importlib.util import find_spec
from pathlib import Path
from random import Random

import pytest
from lark import Lark, UnexpectedInput
from tptp_texts import TextMaker

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.errors import ProblemError, TptpSyntaxError
from dbd.logic.traversal import leaves

PACKAGE = find_spec("tptp_lark_parser")
pytestmark = pytest.mark.skipif(PACKAGE is None, reason="tptp-lark-parser is not installed")


@pytest.fixture(scope="module")
def their_parser():
    grammar = Path(PACKAGE.origin).parent / "resources" / "TPTP.lark"
    return Lark(grammar.read_text(), start="tptp_file", parser="lalr")


def test_both_find_the_same_predicates(their_parser):
    maker = TextMaker(Random(0), plain=True)
    for _ in range(300):
        text = maker.statement().replace(",axiom,", ",conjecture,")
        if "$distinct" in text:  # their LALR tables take no arguments after a defined word
            continue
        atoms = their_parser.parse(text).find_data("fof_plain_atomic_formula")
        theirs = {next(atom.scan_values(lambda _: True)).strip("'") for atom in atoms}
        [statement] = parse_problem(text).conjectures
        assert theirs == {leaf.predicate.name for leaf in leaves(statement.formula) if hasattr(leaf, "predicate")} - {
            "="
        }


def test_whatever_they_accept_is_no_syntax_error(their_parser):
    maker = TextMaker(Random(1), plain=True)
    accepted = 0
    for _ in range(1500):
        text = maker.damage(maker.statement())
        try:
            their_parser.parse(text)
        except UnexpectedInput:
            continue
        accepted += 1
        try:
            parse_problem(text)
        except ProblemError as error:
            assert not isinstance(error, TptpSyntaxError), text
    assert accepted > 50


@pytest.mark.parametrize(
    "formula", ["p & q | r", "p => q => r", "p <=> q & r", "X", '"a"', "p()", "![]: p", "![a]: p", "a = b = c", "~"]
)
def test_both_reject(their_parser, formula):
    text = f"fof(a,axiom,{formula})."
    with pytest.raises(UnexpectedInput):
        their_parser.parse(text)
    with pytest.raises(TptpSyntaxError):
        parse_problem(text)
