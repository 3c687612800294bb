"""Symmetry breaking. It keeps a model if there is one, but its clauses do not follow from the problem.

Unnamed elements: taking the cells of the functions in some order, the n-th needs none but the first n of them.

Interchangeable names: if swapping two names maps every table to itself, and no rule mentions them, it maps models
to models. So we may ask that a model be no greater, as a string of truth values, than its image.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from dbd.engines.grounding.clauses._clauses import Atoms, Clauses
from dbd.engines.grounding.clauses.bounds import Bounds
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Row, each_row
from dbd.logic.terms import Constant
from dbd.logic.traversal import Vocabulary

COMPARED_ATOMS = 100  # later positions of the comparison seldom matter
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


def order_interchangeable_names(universe: Universe, bounds: Bounds, clauses: Clauses) -> None:
    swaps = [pair for names in _interchangeable(universe, bounds) for pair in pairwise(names)]
    if not swaps:
        return
    swapped = {name for pair in swaps for name in pair}
    mentions: dict[int, list[tuple[int, Row]]] = {name: [] for name in swapped}
    tables = [atoms for predicate, atoms in bounds.atoms.items() if predicate.arity and predicate in bounds.open]
    for number, atoms in enumerate(tables):
        for row in each_row(atoms.relation.rows(), atoms.relation.arity):
            for name in swapped.intersection(row):
                mentions[name].append((number, row))
    for first, second in swaps:
        pairs: list[tuple[int, ...]] = []
        for number, row in sorted({*mentions[first], *mentions[second]}):
            atoms, image = tables[number], _swap(row, first, second)
            if row < image and len(pairs) < COMPARED_ATOMS:
                pairs.append(tuple([atoms.variable_at(atoms.relation.position(r)) for r in (row, image)]))
        _no_greater(pairs, clauses)


def _no_greater(pairs: list[tuple[int, ...]], clauses: Clauses) -> None:
    differed: list[int] = []  # a literal that is false as long as all earlier pairs are equal
    for left, right in pairs:
        if not left and not right:
            continue
        if not left or not right:
            return
        equal = clauses.new_variable()
        for clause in [-left, right], [-left, equal], [right, equal]:
            clauses.add(differed + clause)
        differed = [-equal]


def _swap(row: Row, first: Constant, second: Constant) -> Row:
    return tuple([second if cell == first else first if cell == second else cell for cell in row])


def _interchangeable(universe: Universe, bounds: Bounds) -> Iterator[list[Constant]]:
    """Classes of elements, each in ascending order, within which any swap keeps the rules and their tables."""
    parts = [p for r in bounds.rules for p in (*r.guards, *r.option_guards, *r.premises, *r.conclusions)]
    vocabulary = Vocabulary(parts + [definition.sufficient for definition in universe.theory.definitions.values()])
    tables = {(id(table.rows), len(table.arguments)): table.rows for table in vocabulary.tables}
    tables |= {(id(s), s.relation.arity): s.relation.rows() for s in universe.theory.program.functions.values()}
    if sum(map(len, tables.values())) > MOST_CELLS:
        return
    free = set(universe.elements).difference(vocabulary.constants, universe.unnamed)
    occurrences: dict[Constant, set[tuple[int, Row]]] = {Constant(element): set() for element in sorted(free)}
    for number, ((_, width), rows) in enumerate(tables.items()):
        for row in each_row(rows, width):
            for cell in row:
                if cell in free:
                    occurrences[cell].add((number, row))
    classes: dict[object, list[list[Constant]]] = {}
    for element, rows_of in occurrences.items():
        # Interchangeable elements have the same profile. Trying only the last few classes keeps this linear.
        profile = tuple(sorted([(number, row.index(element)) for number, row in rows_of]))
        rivals = classes.setdefault(profile, [])
        for members in rivals[-8:]:
            if {(number, _swap(row, element, members[0])) for number, row in rows_of} == occurrences[members[0]]:
                members.append(element)
                break
        else:
            rivals.append([element])
    yield from (members for rivals in classes.values() for members in rivals if len(members) > 1)
