"""Holding an engine to Z3, and its models to the definition of truth."""

from array import array
from functools import cache
from itertools import product

from oracles import truth, z3_has_model
from proving import MODELLED
from theories import clause_theory, mixed_theory
from trees import constants_of, objects_differ

from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.formulas import FALSE, each_row
from dbd.logic.terms import numbered_variables
from dbd.pipeline.turns import prepare


@cache
def judged(seed):
    """A random problem, and whether Z3 finds that it has a model."""
    case = clause_theory(seed) if seed % 3 == 2 else mixed_theory(seed)
    return case, z3_has_model(case.sentences, 300)


def is_model(structure, signature, case):
    elements = list(structure.elements)
    database = Database(Program(), array("i", elements), Deadline())
    cells = {}
    for spelling in constants_of(case.sentences):
        constant = signature.names.find(spelling)
        cells[spelling,] = structure.constants.get(constant, constant if constant in elements else elements[0])
    for function in signature.functions:
        cells |= {(function.name, *row): elements[0] for row in product(elements, repeat=function.arity)}
        graph = each_row(structure.functions.get(function, ()), function.arity + 1)
        cells |= {(function.name, *row[:-1]): row[-1] for row in graph}
    for predicate in signature.predicates:
        query = database.query(structure.predicates.get(predicate, FALSE), numbered_variables(predicate.arity))
        cells |= {(predicate.name, *row): query.holds(row) for row in product(elements, repeat=predicate.arity)}
    return all(truth(sentence, elements, cells, {}) for sentence in [*case.sentences, objects_differ(case.sentences)])


def agrees(seed, engine, seconds=20):
    """Assert that the engine's verdict on a random problem is right, and return it; None if there is none."""
    case, has_model = judged(seed)
    try:
        turns = prepare(parse_problem(case.text), Deadline(seconds), engine)
        verdict = turns.run()
    except OutOfTimeError:
        return None
    if verdict is None:
        return None
    where = f"seed {seed}: {verdict.status} from {verdict.engine}\n{case.text}"
    assert has_model in (None, verdict.status in MODELLED), where
    if verdict.status == "ContradictoryAxioms":
        assert not z3_has_model(case.premises, 300), where
    if has_model and verdict.engine in ("datalog", "sat", "finite", "models", "completion"):
        turns.task.budget.deadline = Deadline()
        assert is_model(verdict.outcome.evidence(), turns.task.problem.signature, case), where
    return verdict
