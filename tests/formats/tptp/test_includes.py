import pytest

from dbd.formats.tptp.reader import read_problem
from dbd.logic.errors import ProblemError

ABC = "fof(a,axiom,p(ca)).\nfof('b',axiom,q(f(cb)) | r).\nfof(3,axiom,p(cc))."


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Write the files, with TPTP set to `library`, and read `main.p`."""
    monkeypatch.setenv("TPTP", str(tmp_path / "library"))

    def read(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_problem(str(tmp_path / "main.p"))

    return read


def names_of(problem):
    origins = [facts.origin(row) for facts in problem.facts for row in range(len(facts))]
    return sorted(statement.name for statement in problem.axioms + origins)


def test_a_file_beside_the_includer_comes_before_the_library(read):
    files = {
        "main.p": "include('x.ax'). include('y.ax'). fof(last,axiom,p(z)).",
        "x.ax": "fof(near,axiom,p(a)).".encode("utf-16"),
        "library/x.ax": "fof(far,axiom,p(a)).",
        "library/y.ax": "\nfof(library,axiom,p(b)).",
    }
    problem = read(files)
    assert names_of(problem) == ["last", "library", "near"]
    origin = problem.facts[0].origin(1)
    assert origin.path.endswith("library/y.ax")
    assert origin.line == 2


@pytest.mark.parametrize(("selection", "kept"), [("[b,3]", "3b"), ("['a']", "a"), ("*", "3ab"), ("all", "3ab")])
def test_selection_reaches_through_nested_includes(read, selection, kept):
    problem = read({"main.p": f"include('x.ax',{selection}).", "x.ax": "include('y.ax').", "y.ax": ABC})
    assert names_of(problem) == list(kept)


def test_dropped_formulas_leave_no_trace(read):
    problem = read({"main.p": "include('x.ax',[a]).", "x.ax": ABC + "fof(d,unknown,$less(1,X))."})
    signature = problem.signature
    assert (len(signature.names), list(signature.predicates), list(signature.functions)) == (1, [("p", 1)], [])


def test_a_selection_does_not_use_up_the_file(read):
    assert names_of(read({"main.p": "include('x.ax',[a]). include('x.ax').", "x.ax": ABC})) == list("3aab")


def test_one_formula_reached_twice_is_not_ambiguous(read):
    files = {"main.p": "include('x.ax',[a]).", "x.ax": "include('y.ax'). include('y.ax').", "y.ax": ABC}
    assert set(names_of(read(files))) == {"a"}


@pytest.mark.parametrize("selection", ["", ",[a]"])
def test_repeated_includes_do_not_multiply(read, selection):
    files = {f"{level}.ax": f"include('{level + 1}.ax')." * 2 for level in range(60)}
    assert names_of(read({"main.p": f"include('0.ax'{selection}).", **files, "60.ax": "fof(a,axiom,p)."})) == ["a"]


DEEP = {"main.p": "include('0').", **{str(level): f"include('{level + 1}')." for level in range(102)}}


@pytest.mark.parametrize(
    ("files", "status", "place", "cause"),
    [
        ({"main.p": "\n include('x.ax')."}, "InputError", "main.p:2:2", "cannot find the included file 'x.ax'"),
        ({"main.p": "include('d').", "d/x": ""}, "InputError", "main.p:1:1", "not a regular file"),
        ({"main.p": "include('x').", "x": "\ninclude('./main.p')."}, "InputError", "x:2:1", "include cycle"),
        ({"main.p": "include('x',[z]).", "x": ABC}, "InputError", "main.p:1:1", "no formula named z"),
        ({"main.p": "include('x',[a]).", "x": ABC * 2}, "InputError", "main.p:1:1", "2 formulas named a"),
        ({"main.p": "include('x',[b]).", "x": "include('y',[a]).", "y": ABC}, "InputError", "main.p:1:1", "named b"),
        ({"main.p": "include('x',[a]).", "x": ABC + "\nfof(d,axiom,&)."}, "SyntaxError", "x:4:13", "a formula"),
        ({"main.p": "include('x',[a],space)."}, "Inappropriate", "main.p:1:16", "name space"),
        (DEEP, "Inappropriate", "99:1:1", "more than 100 deep"),
    ],
)
def test_errors(read, files, status, place, cause):
    with pytest.raises(ProblemError) as caught:
        read(files)
    assert caught.value.status == status
    assert f"/{place}: " in str(caught.value)
    assert cause in caught.value.cause
