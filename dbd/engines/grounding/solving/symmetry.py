"""Symmetry breaking. It keeps a model if there is one, but its clauses do not follow from the problem.

Unnamed elements: taking the cells of the functions in some order, the n-th needs none but the first n of them.

Interchangeable names: if swapping two names maps every table to itself, and no rule mentions them, it maps models
to models. So we may ask that a model be no less, as a string of truth values, than its image.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import pairwise

from dbd.engines.grounding.clauses._clauses import Atoms, Clauses
from dbd.engines.grounding.clauses.bounds import Bounds
from dbd.engines.grounding.solving._swaps import Mentions, moved_variables
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Row
from dbd.logic.traversal import Vocabulary

COMPARED_ATOMS = 100  # later positions of the comparison seldom matter
MOST_SWAPS = 300
MOST_CELLS = 2_000_000  # of tables; more would take longer to examine than most searches do


def order_unnamed_elements(universe: Universe, bounds: Bounds, clauses: Clauses) -> None:
    unnamed = universe.unnamed
    cells: list[tuple[Atoms, Row]] = [(bounds.atoms_of(g), ()) for g in universe.graphs if g.arity == 1]
    functions = [graph for graph in universe.graphs if graph.arity > 1]
    used = 0 if cells else 1  # a cell's arguments must be among the elements that are told apart already
    for element in unnamed:
        cells += [(bounds.atoms_of(graph), (element,) * (graph.arity - 1)) for graph in functions[: len(unnamed)]]
    for number, (atoms, arguments) in enumerate(cells[: len(unnamed)], used):
        for value in unnamed[number + 1 :]:
            position = atoms.relation.position((*arguments, value))
            if variable := atoms.variable_at(position):
                clauses.add([-variable])


def order_interchangeable_names(universe: Universe, bounds: Bounds, clauses: Clauses, first: array[int]) -> None:
    """The variables `first` are compared before the others."""
    if any(rule.invents or rule.unites for rule in bounds.rules):  # a swap would have to move terms and leaders too
        return
    swaps = [pair for names in interchangeable(universe, bounds) for pair in pairwise(names)][:MOST_SWAPS]
    if swaps:
        atoms = [atoms for predicate, atoms in bounds.atoms.items() if predicate in bounds.open]
        for pairs in moved_variables(atoms, swaps, first, clauses.variable_count, COMPARED_ATOMS):
            _no_less(pairs, clauses)


def _no_less(pairs: list[tuple[int, int]], clauses: Clauses) -> None:
    differed: list[int] = []  # a literal that is false as long as all earlier pairs are equal
    for left, right in pairs:
        if not right:
            return
        equal = clauses.new_variable()
        for clause in [left, -right], [left, equal], [-right, equal]:
            clauses.add(differed + clause)
        differed = [-equal]


def interchangeable(universe: Universe, bounds: Bounds) -> Iterator[list[int]]:
    """Classes of elements, each in ascending order, within which any swap keeps the rules and their tables."""
    parts = [p for r in bounds.rules for p in (*r.guards, *r.option_guards, *r.premises, *r.conclusions)]
    vocabulary = Vocabulary(parts + [definition.sufficient for definition in universe.theory.definitions.values()])
    program = universe.theory.program
    sources = [program.table(table.rows, len(table.arguments)) for table in vocabulary.tables]
    relations = [source.relation for source in dict.fromkeys([*sources, *program.functions.values()])]
    cells = sum(len(relation) * relation.arity for relation in relations)
    if cells > MOST_CELLS:
        return
    free = sorted(set(universe.elements).difference(vocabulary.constants, universe.unnamed))
    mentions = Mentions(relations, 1 + max(free, default=0))
    classes: dict[int, list[list[int]]] = {}
    for element in free:  # trying only the last few classes keeps this linear
        rivals = classes.setdefault(mentions.profile(element), [])
        for members in rivals[-8:]:
            if mentions.keeps_tables(element, members[0]):
                members.append(element)
                break
        else:
            rivals.append([element])
    yield from (members for rivals in classes.values() for members in rivals if len(members) > 1)
