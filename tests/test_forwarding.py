"""Every module path that a released manual names still imports, and gives the same objects as its new path."""

import importlib.util
from importlib import import_module

import pytest

from dbd.forwarding import MOVED

NAMED = {
    "access.knowledge_base": ["AccessKnowledgeBase"],
    "bench.tool_info": ["Tool"],
    "cli": ["main"],
    "data.closed_domain": ["close_domain"],
    "data.completion": ["complete_predicates"],
    "data.tables": ["add_table", "add_table_file"],
    "deadline": ["Deadline", "OutOfTimeError"],
    "local.recogniser": ["recognise"],
    "local.rules": ["HornTheory"],
    "saturation.strategy": ["PORTFOLIO"],
    "task": ["Task"],
    "tptp.errors": ["ProblemError"],
    "tptp.reader": ["read_problem", "parse_problem", "parse_annotated", "parse_formula"],
    "tptp.writer": ["format_term", "format_formula"],
}


@pytest.mark.parametrize("path", NAMED)
def test_a_named_module_has_the_very_objects_of_its_new_home(path):
    for name in NAMED[path]:
        value = getattr(import_module(f"dbd.{path}"), name)
        home = getattr(value, "__module__", "dbd.engines.saturation.strategy")
        assert home.split(".")[1] not in MOVED
        assert value is getattr(import_module(home), name)


@pytest.mark.parametrize("path", [*MOVED, "prover.turns", "prover.schedule", "evaluation.engine", "grounding.search"])
def test_every_listed_path_imports(path):
    assert import_module(f"dbd.{path}").__name__.startswith("dbd.")


@pytest.mark.parametrize("path", ["nothing", "tptp.nothing", "logic.nothing"])
def test_other_paths_are_still_missing(path):
    assert importlib.util.find_spec(f"dbd.{path}") is None


def test_the_released_example_of_the_recogniser():
    from dbd.deadline import Deadline
    from dbd.local.recogniser import recognise
    from dbd.local.rules import HornTheory
    from dbd.task import Task
    from dbd.tptp.reader import parse_problem

    problem = parse_problem("cnf(up, axiom, ~p(X) | q(f(X))). cnf(down, axiom, ~q(f(X)) | r(X)).")
    locality = recognise(HornTheory(Task(problem, Deadline())).schemas, Deadline(), step_limit=100)
    assert locality.describe(problem.signature.names) == "not local: r(X0) follows from p(X0) only by way of f(X0)"
