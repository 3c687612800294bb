"""Exported text is run by the other engine, and its answers are compared with enumeration."""

import re
import sqlite3
import subprocess
import sys
from collections import Counter
from itertools import product

import clingo
import duckdb
import pytest
from lark import Lark
from oracles import has_model_up_to
from proving import status_of
from theories import complete_theory, seeds

from dbd.formats.export.part import CompletePart
from dbd.formats.export.targets import export_lines
from dbd.formats.tables.loading import add_table
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError

# The part of Souffle's language that the export uses.
SOUFFLE = Lark(
    r"""
    start: (declaration | clause | output)*
    declaration: ".decl" NAME "(" (NAME ":" "symbol" ("," NAME ":" "symbol")*)? ")"
    output: ".output" NAME
    clause: atom (":-" literal ("," literal)*)? "."
    ?literal: atom | "!" atom -> negation | term "!=" term -> difference
    atom: NAME "(" (term ("," term)*)? ")"
    ?term: NAME | STRING
    NAME: /[A-Za-z_]\w*/
    STRING: /"(\\.|[^"\\])*"/
    %ignore /\s+|\/\/.*/
    """,
    parser="lalr",
)


def exported(problem, target):
    return "\n".join(export_lines(CompletePart(problem, Deadline()), target))


def run_sql(script, connection, run_script):
    """Whether the query holds, and its instances."""
    definitions, _, queries = script.rpartition("COMMIT;")
    run_script(definitions + "COMMIT;")
    holds, *instances = [connection.execute(query).fetchall() for query in queries.strip().splitlines()]
    return bool(holds[0][0]), sorted(instances[0]) if instances else []


def run_sqlite(problem):
    connection = sqlite3.connect(":memory:")
    return run_sql(exported(problem, "sql"), connection, connection.executescript)


def run_duckdb(problem):
    with duckdb.connect(config={"threads": 1}) as connection:
        return run_sql(exported(problem, "sql"), connection, connection.execute)


def solve(program):
    messages = []
    control = clingo.Control(["0"], logger=lambda _, message: messages.append(message))
    control.add("base", [], program)
    control.ground([("base", [])])
    (shown,) = [model.symbols(shown=True) for model in control.solve(yield_=True)]
    assert not messages
    instances = [tuple(argument.string for argument in atom.arguments) for atom in shown if atom.name != "holds"]
    return any(atom.name == "holds" for atom in shown), sorted(instances)


def run_clingo(problem):
    return solve(exported(problem, "clingo"))


def run_souffle_text(problem):
    """Parse the text, check its declarations, and let clingo, which demands safety too, run the parsed rules."""
    arities, lines = {}, []

    def spelled(node):
        if node.data == "negation":
            return "not " + spelled(node.children[0])
        if node.data == "difference":
            return " != ".join(node.children)
        name, *terms = node.children
        assert arities[name] == len(terms)
        return f"{name}({','.join(terms)})"

    for item in SOUFFLE.parse(exported(problem, "souffle")).children:
        first, *rest = item.children
        if item.data == "clause":
            lines.append(f"{spelled(first)} :- {', '.join(map(spelled, rest)) or '#true'}.")
        else:
            assert (first in arities) == (item.data == "output")
            arity = arities.setdefault(first, len(rest))
            lines.append(f"{'#show' if item.data == 'output' else '#defined'} {first}/{arity}.")
    return solve("\n".join(lines))


ENGINES = [run_sqlite, run_duckdb, run_clingo, run_souffle_text]


def instances_by_enumeration(plain, largest, names):
    """The names that witness an outer ? of the conjecture, or refute an outer !."""
    kind, variables, body = plain.conjecture[0], [], plain.conjecture
    while kind in "!?" and body[0] == kind and body[1][0] not in variables:
        variables, body = variables + body[1], body[2]
    found = []
    for row in product(names, repeat=len(variables)) if variables else ():
        fixed = [("=", variable, name) for variable, name in zip(variables, row, strict=True)]
        instance = ("?", variables, ("&", [*fixed, body if kind == "?" else ("~", body)]))
        if has_model_up_to([*plain.axioms, instance], largest):
            found.append(tuple(name.strip('"') for name in row))
    return found if variables else None


@pytest.mark.parametrize("kind", ["closed", "functions", "open"])
def test_other_engines_agree_with_enumeration(kind):
    seen = Counter()
    for seed in seeds(90):
        spelled, plain, largest = complete_theory(seed, kind)
        if not has_model_up_to(plain.axioms, largest):
            continue
        try:
            text = exported(parse_problem(spelled.text), "tptp")
        except InappropriateError:
            assert kind == "open"
            continue
        holds = not has_model_up_to(plain.sentences, largest)
        names = sorted(set(re.findall(r'"?\b[a-d]\b"?', spelled.text)))
        instances = instances_by_enumeration(plain, largest, names)
        for run in ENGINES if seed % 4 == 0 else [run for run in ENGINES if run is not run_duckdb]:
            result = run(parse_problem(spelled.text))
            assert result[0] == holds and instances in (None, result[1]), (seed, run.__name__)
        assert status_of(text) == ("Theorem" if holds else "CounterSatisfiable"), seed
        seen[holds] += 1
    assert min(seen[True], seen[False]) >= 5


@pytest.mark.parametrize("run", ENGINES)
def test_names_with_quotes_stay_data(run):
    cells = [
        "O'Hara",
        'say "hi"',
        "back\\slash\\",
        '\'); DROP TABLE "p"; --',
        "% not // a comment",
        "Zoë",
        "",
        "1",
        "01",
    ]
    problem = parse_problem(
        """fof(1, axiom, ![X]: (not(X) <=> 'A "b";'(X))). fof(2, axiom, ![X]: (holds(X) <=> not(X))).
        fof(3, axiom, ![X]: (hOLDS(X) <=> (holds(X) & X != "1"))). fof(q, question, ?[X]: hOLDS(X))."""
    )
    add_table(problem, 'A "b";', cells)
    assert run(problem) == (True, sorted((cell,) for cell in cells if cell != "1"))


@pytest.mark.parametrize("run", ENGINES)
def test_constants_that_are_spelled_alike_stay_different(run):
    text = """fof(1, axiom, ![X]: (X = a | X = "a" | X = "a'")). fof(2, axiom, $distinct(a, "a", "a'")).
        fof(q, question, ?[X]: X != "a")."""
    assert run(parse_problem(text)) == (True, [("a'",), ("a''",)])


def test_a_definition_may_have_more_cases_than_sqlite_allows_in_a_union():
    cases = " | ".join(f'e(X, "{number}")' for number in range(600))
    problem = parse_problem(f"fof(q, question, ?[X]: ({cases})).")
    add_table(problem, "e", [("in", 599), ("out", 600)])
    assert run_sqlite(problem) == (True, [("in",)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('fof(1, axiom, p("a")). fof(q, conjecture, p("a")).', "do not define p"),
        ('fof(1, axiom, ![X]: (p(X) <=> X = "a")). fof(q, conjecture, ![X]: p(X)).', "unnamed elements"),
        ('fof(1, axiom, ![X]: (X = "a" | X = "b")). fof(q, conjecture, k = "a").', "k may be equal"),
        ('fof(1, axiom, ![X]: (X = "a" | X = "b")). fof(q, conjecture, f("a") = "a").', "the function f"),
    ],
)
def test_a_query_that_the_tables_do_not_settle_is_refused(text, cause):
    with pytest.raises(InappropriateError, match=cause):
        exported(parse_problem(text), "sql")


def test_the_command_writes_the_program_and_reports_what_it_leaves_out(tmp_path):
    def run(*arguments):
        command = [
            sys.executable,
            "-Pc",
            "import sys; from dbd.front.cli.export import main; sys.exit(main(sys.argv[1:]))",
        ]
        return subprocess.run([*command, *arguments], capture_output=True, text=True, cwd=tmp_path, check=False)

    (tmp_path / "q.p").write_text("fof(extra, axiom, u | v). fof(q, question, ?[X]: p(X)).")
    (tmp_path / "p.csv").write_text('"two\nlines"\nAnn\n')
    result = run("--to", "clingo", "--table", "p=p.csv", "q.p")
    assert (result.returncode, solve(result.stdout)) == (0, (True, [("Ann",)]))
    assert "extra" in result.stdout and "extra" in result.stderr
    for arguments, code, cause in [
        (["q.p"], 2, "missing --to"),
        (["--to", "sql", "none.p"], 2, "none.p: cannot read"),
        (["--to", "sql", "q.p"], 1, "do not define p"),
    ]:
        result = run(*arguments)
        assert (result.returncode, result.stdout) == (code, "") and cause in result.stderr


@pytest.mark.parametrize("keyword", ["stateful", "fold"])
def test_no_relation_is_named_like_a_keyword_of_souffle(keyword):
    problem = parse_problem(f'fof(1, axiom, ![X]: ({keyword}(X) <=> X = "a")). fof(q, question, ?[X]: {keyword}(X)).')
    assert f".decl {keyword}(" not in exported(problem, "souffle")
    assert run_souffle_text(problem) == (True, [("a",)])
