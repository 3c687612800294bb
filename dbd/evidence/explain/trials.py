"""Problems made of some premises of another. They have only the constants that the premises mention."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

from dbd.evidence.explain.premises import Kind, Premise
from dbd.logic.compounds import content, mapped
from dbd.logic.formulas import Atom, Formula
from dbd.logic.problem import Facts, Problem, Statement, TypedProblem
from dbd.logic.signature import Signature
from dbd.logic.terms import Constant, Symbol, numbered_variables
from dbd.logic.traversal import Vocabulary, permuted


def trial(whole: Problem, premises: Iterable[Premise], conjectures: list[Statement]) -> Problem:
    rows: dict[Symbol, array[int]] = {}
    formulas: list[Formula] = []
    for premise in premises:
        atom = premise.formula
        if premise.kind is Kind.ROW and isinstance(atom, Atom) and atom.predicate.name[0] not in "=$":
            cells = [term for term in atom.arguments if isinstance(term, int)]
            if len(cells) == len(atom.arguments):
                rows.setdefault(atom.predicate, array("i")).extend(cells)
                continue
        formulas.append(atom)
    typed, signature = whole.numeric, Signature()
    contents = list(map(content, typed.compounds.values())) if typed else []
    vocabulary = Vocabulary([*formulas, *contents, *(each.formula for each in conjectures)])
    used = set[int]().union(vocabulary.constants, *rows.values(), *(table.rows for table in vocabulary.tables))
    old = array("i", sorted(used.union(whole.signature.introduced)))
    new = dict(zip(map(Constant, old), map(Constant, signature.names.adopt(whole.signature.names, old)), strict=True))
    signature.predicates = {p: None for p in (*rows, *vocabulary.predicates) if p.name != "$term"}
    signature.functions, signature.introduced = vocabulary.functions, {new[c] for c in whole.signature.introduced}
    problem = Problem(signature)
    problem.axioms = [Statement("premise", "axiom", permuted(formula, new), path="") for formula in formulas]
    problem.conjectures = [each.saying(permuted(each.formula, new)) for each in conjectures]
    problem.facts = [_facts(predicate, array("i", map(new.__getitem__, cells))) for predicate, cells in rows.items()]  # type: ignore[arg-type]
    if typed:
        own = problem.typed = TypedProblem(problem, typed.declarations[:], typed.texts)
        own.has_numbers, own.cell_sorts, own.completed = True, typed.cell_sorts, typed.completed
        own.compounds = {
            new[head] if isinstance(head, int) else head: mapped(compound, lambda formula: permuted(formula, new))
            for head, compound in typed.compounds.items()
        }
    return problem


def _facts(predicate: Symbol, rows: array[int]) -> Facts:
    def origin(row: int) -> Statement:
        cells = rows[row * predicate.arity : (row + 1) * predicate.arity]
        return Statement("premise", "axiom", Atom(predicate, tuple(map(Constant, cells))), path="")

    return Facts(Atom(predicate, numbered_variables(predicate.arity)), predicate.arity, rows, origin)
