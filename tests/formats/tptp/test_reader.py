import codecs
import io
import pickle
import subprocess
import sys
from array import array

import pytest

from dbd.formats.tptp.reader import parse_annotated, parse_formula, parse_problem, read_problem
from dbd.formats.tptp.syntax import FormulaData, GeneralFunction
from dbd.formats.tptp.writer import format_formula
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.errors import InappropriateError, InputError, ProblemError, TptpSyntaxError
from dbd.logic.formulas import Atom, Forall, OneOf, Or
from dbd.logic.signature import Signature
from dbd.logic.terms import Application, Symbol

MILLION = 1_000_000


def spellings(problem):
    return [problem.signature.names.spelling(constant) for constant in range(len(problem.signature.names))]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("p <= q", "(q => p)"),
        ("p <~> q", "~(p <=> q)"),
        ("(p | q) ~| r", "~(p | q | r)"),
        ("p ~& q", "~(p & q)"),
        ("~ a = b", "a != b"),
        ("~ a != b", "a = b"),
        ("p & ~ ~ (q & (r & s))", "(p & q & r & s)"),
        ("![X]: p(X) & q", "(![X]: p(X) & q)"),
        ("p | $false | ~ $true", "p"),
        ("'p'('a','B',`B,'1',1)", "p(a,'B','B','1',1)"),
        ("p(+1,-0,-14/8,9/3)", "p(1,0,-7/4,3/1)"),
        ("p(-0.0,1.50,15e-1,2E3,0.025,1e40,-12e-40)", "p(0.0,1.5,1.5,2000.0,0.025,1.0E40,-1.2E-39)"),
    ],
)
def test_meaning_of_formulas(written, meant):
    signature = Signature()
    assert format_formula(parse_formula(written, signature), signature.names) == meant


def test_a_bare_formula_has_free_variables_only_on_request():
    assert parse_formula("p(X)", Signature(), allow_free=True) == Atom(Symbol("p", 1), ("X",))
    with pytest.raises(InputError):
        parse_formula("p(X)", Signature())
    with pytest.raises(TptpSyntaxError):
        parse_formula("p q", Signature())


def test_a_table_stands_beside_other_disjuncts():
    [statement] = parse_problem("cnf(a,axiom, X = a | p(X) | b = X).").axioms
    table = OneOf(("X",), array("i", [0, 1]))
    assert statement.formula == Forall(("X",), Or((table, Atom(Symbol("p", 1), ("X",)))))


@pytest.mark.parametrize("nesting", ["flat", "left", "right"])
def test_a_million_disjuncts(nesting):
    rows = [f"X=c{number}" for number in range(1000)] * 1000
    body = {
        "flat": lambda: "|".join(rows),
        "left": lambda: "(" * MILLION + ")|".join(rows) + ")",
        "right": lambda: "|(".join(rows) + ")" * (MILLION - 1),
    }[nesting]()
    [statement] = parse_problem(f"fof(a,axiom,![X]:({body})).").axioms
    assert statement.formula.body == OneOf(("X",), array("i", range(1000)) * 1000)


def test_brackets_and_double_negations_are_not_nesting():
    assert parse_formula("~(" * MILLION + "p" + ")" * MILLION, Signature()) == Atom(Symbol("p", 0), ())


@pytest.mark.parametrize(
    "nest",
    [lambda n: "(p => " * n + "p" + ")" * n, lambda n: "![X]: " * n + "p", lambda n: "f(" * n + "a" + ")" * n],
    ids=["connectives", "quantifiers", "terms"],
)
def test_the_nesting_limit(nest):
    signature = Signature()
    assert format_formula(parse_formula(nest(20_000), signature), signature.names) == nest(20_000)
    with pytest.raises(InappropriateError, match="nesting deeper than 20,000"):
        parse_formula(nest(20_001), signature)


def test_arity_is_limited_but_distinct_is_not():
    def call(name, arity):
        return parse_formula(f"{name}({','.join(f'c{number}' for number in range(arity))})", Signature())

    assert call("p", 10_000).predicate.arity == 10_000
    assert len(call("$distinct", 50_000).arguments) == 50_000
    with pytest.raises(InappropriateError, match="more than 10,000 arguments"):
        call("p", 10_001)


def test_a_fact_finds_its_statement_even_after_the_deadline():
    deadline = Deadline(60)
    problem = parse_problem("\n".join(f"fof(n{i},axiom,p(c{i}))." for i in range(5000)), "f.p", deadline=deadline)
    deadline.at = 0
    origins = map(problem.facts[0].origin, range(5000))
    assert [(s.name, s.path, s.line) for s in origins] == [(f"n{i}", "f.p", i + 1) for i in range(5000)]


def test_the_deadline_is_checked_within_a_statement():
    class ThirdCheckFails(Deadline):
        checks = 0

        def check(self):
            self.checks += 1
            if self.checks == 3:
                raise OutOfTimeError

    with pytest.raises(OutOfTimeError):
        parse_problem("fof(a,axiom," + "p&" * 100_000, deadline=ThirdCheckFails())


CLEAN = "% café\nfof(a,axiom,p(b)).\n/* naïve */\nfof(g,conjecture,\n  p(c)).\n"
WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", *WIDE])
def test_encodings_and_line_ends(encoding, line_end):
    problem = parse_problem(CLEAN.replace("\n", line_end).encode(encoding))
    assert spellings(problem) == ["b", "c"]
    assert (problem.facts[0].origin(0).line, problem.conjectures[0].line) == (2, 4)


def test_quotes_may_hold_utf8():
    assert spellings(parse_problem("fof(a,axiom,p('é',\"東\")).".encode())) == ["'é'", '"東"']


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert spellings(read_problem("-")) == ["b", "c"]


@pytest.mark.parametrize("text", ["", "% only a comment", codecs.BOM_UTF8])
def test_an_empty_file_is_an_empty_problem(text):
    problem = parse_problem(text)
    assert problem.axioms == problem.facts == problem.conjectures == []


@pytest.mark.parametrize(
    ("text", "status", "line", "column", "cause"),
    [
        ("fof(a,axiom,p)", "SyntaxError", 1, 15, "expected '.'"),
        ("fof(a,axiom,\n p & q | r).", "SyntaxError", 2, 8, "brackets are needed"),
        ("fof(a,axiom,p('é' b)).", "SyntaxError", 1, 19, "expected ',' or ')', but found 'b'"),
        ("fof(a,axiom,(p).", "SyntaxError", 1, 16, "found '.'"),
        ("fof(A,axiom,p).", "SyntaxError", 1, 5, "a name"),
        ("fof(a,axiom,![X]: X).", "SyntaxError", 1, 20, "after the variable X"),
        ("cnf(a,axiom,p & q).", "SyntaxError", 1, 15, "write fof"),
        ("cnf(a,axiom,~(p | q)).", "SyntaxError", 1, 17, "write fof"),
        ("cnf(a,axiom,![X]: p).", "SyntaxError", 1, 13, "no quantifiers"),
        ("\n/* open", "SyntaxError", 2, 1, "never closed"),
        ("fof(a,axiom,'p).\n", "SyntaxError", 1, 13, "not closed"),
        ("fof(a,axiom,'').", "SyntaxError", 1, 13, "cannot be empty"),
        (r"fof(a,axiom,'\n').", "SyntaxError", 1, 14, "backslash"),
        ("fof(a,axiom,'\t').", "SyntaxError", 1, 14, "U+0009"),
        ("fof(a,axiom,p).\0", "SyntaxError", 1, 16, "NUL byte"),
        ("fof(a,axiom,p ∧ q).", "SyntaxError", 1, 15, "U+2227"),
        (b"fof(a,axiom,'caf\xe9').", "SyntaxError", 1, 17, "save the file as UTF-8"),
        ("p(a).", "SyntaxError", 1, 1, "expected fof, cnf, tff or include"),
        ("fof(a,axiom,![X]: p(X) & q(X)).", "InputError", 1, 28, "X is not bound"),
        ("fof(a,surmise,p).", "InputError", 1, 7, "role 'surmise'"),
        ("fof(a,axoim,p(a)).", "InputError", 1, 7, "role 'axoim'"),
        ("a\nb".encode("utf-16") + b"\0", "InputError", 2, 2, "UTF-16"),
        (b"\x1f\x8b\x08", "InputError", 0, 0, "compressed"),
        ("thf(a,axiom,p @ a).", "Inappropriate", 1, 1, "THF"),
        ("tpi(a,input,p).", "Inappropriate", 1, 1, "TPI"),
        ("fof(a,axiom,[p] --> [q]).", "Inappropriate", 1, 13, "sequents"),
        ("fof(a,axiom,$less(1,2)).", "Inappropriate", 1, 13, "$less"),
        ("fof(a,axiom,p($sum(1,2))).", "Inappropriate", 1, 15, "$sum"),
        ("fof(a,axiom,p($true)).", "Inappropriate", 1, 15, "$true"),
        ("fof(a,axiom,p(1.0)).\nfof(b,axiom,p(1)).", "Inappropriate", 1, 15, "1.0 and 1"),
        ("fof(a,axiom,p(1/2,0.5)).", "Inappropriate", 1, 19, "0.5 and 1/2"),
        ("fof(a,axiom,p(2,4/2)).", "Inappropriate", 1, 17, "2/1 and 2"),
        ("fof(a,axiom,p(1e999999999)).", "Inappropriate", 1, 15, "more than 1,000 digits"),
        (f"fof(a,axiom,p(1/{'7' * 5000})).", "Inappropriate", 1, 15, "more than 1,000 digits"),
        (f"fof(a,axiom,p(1e{'7' * 5000})).", "Inappropriate", 1, 15, "more than 1,000 digits"),
        ("fof(a,axiom,p," + "[" * 30_000, "Inappropriate", 1, 20_016, "nesting"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors(text, status, line, column, cause):
    with pytest.raises(ProblemError) as caught:
        parse_problem(text, "f.p")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.status, error.path, error.line, error.column) == (status, "f.p", line, column)
    assert cause in error.cause
    assert str(error) == (f"f.p:{line}:{column}: " if line else "f.p: ") + error.cause


@pytest.mark.parametrize(("name", "cause"), [("absent.p", "no such file"), ("", "is a directory"), ("a\0", "null")])
def test_unreadable_files(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(str(tmp_path / name))


def test_annotations_survive():
    text = "fof(1,interpretation - domains,p(a),inference(r,[skolemize(X,sK0(Y))],[b:[$fot(f(Y))]]),[c])."
    [statement] = parse_annotated(text, Signature())
    assert (statement.name, statement.role, statement.full_role) == ("1", "interpretation", "interpretation-domains")
    skolemize = GeneralFunction("skolemize", ["X", GeneralFunction("sK0", ["Y"])])
    parent = GeneralFunction(":", ["b", [FormulaData("fot", Application(Symbol("f", 1), ("Y",)))]])
    assert statement.source == GeneralFunction("inference", ["r", [skolemize], [parent]])
    assert statement.useful_info == ["c"]


def test_reading_imports_nothing_heavy():
    code = "import sys, dbd.formats.tptp.reader as r; r.parse_problem('fof(a,axiom,p(1)).'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True, check=True).stdout.split()
    assert "dbd.formats.tptp.reader" in loaded
    assert not {"lark", "fractions", "tptp_grammar"} & set(loaded)
