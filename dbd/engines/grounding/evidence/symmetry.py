"""A proof that uses interchangeable names: what holds of one holds of the others.

Give the first few choices the first few names, and refute that. Swapping the last of those names with any unused one
refutes its other values too. What is left of that choice is a smaller problem, and so on back to the first.
"""

from __future__ import annotations

from functools import partial

from dbd.engines.grounding.evidence.ground_proof import GroundProof
from dbd.engines.grounding.solving._deductions import count_cliques, propagate
from dbd.engines.grounding.solving.symmetry import interchangeable
from dbd.logic.derivation import Step
from dbd.logic.formulas import Row
from dbd.logic.normal_forms import in_order
from dbd.logic.terms import Constant, Symbol
from dbd.logic.traversal import permuted

CLIQUE_STEPS = 2_000_000
MOST_NAMES = 30


def use_symmetry(proof: GroundProof) -> None:
    """Add clauses that follow by symmetry, if any names are interchangeable."""
    search, clauses = proof.search, proof.clauses
    is_object, count = search.universe.signature.names.is_distinct_object, len(clauses)
    order = count_cliques(clauses, CLIQUE_STEPS)[0] if propagate(clauses) else None
    clauses.truncate(count)
    clauses.forget()
    atoms = list(map(proof.atom, order or ()))
    values = {row[-1] for _, row in atoms if row}
    classes = (
        [Constant(c) for c in own if c in values and is_object(c) == is_object(own[0])]
        for own in interchangeable(search.universe, search.bounds)
    )
    names = max(classes, key=len, default=[])[:MOST_NAMES]
    choices = dict.fromkeys(
        (predicate, row[:-1])
        for predicate, row in atoms
        if row and row[-1] in names and set(names).isdisjoint(row[:-1])
    )
    assumed = [
        _variable(proof, predicate, (*key, name)) for (predicate, key), name in zip(choices, names[:-1], strict=False)
    ]
    images: dict[Step, None] = {}
    for level in reversed(range(len(assumed)) if all(assumed) else ()):
        step, denials = proof.refutation(assumed[: level + 1])
        proof.add(denials, partial(_itself, step))
        cut = [*proof.cited, *images]
        for other in names[level + 1 :] if -assumed[level] in denials else ():
            swap = names[level], other
            literals = [-_variable(proof, *_swapped_atom(proof, -literal, swap)) for literal in denials]
            if all(literals):
                parents = dict.fromkeys(_image(proof, each, swap) for each in cut)
                images |= parents
                image = Step(proof.formula(literals), "symmetry", (step, *parents), witness=("permutation", [swap]))
                proof.add(literals, partial(_itself, image))
        if not denials:
            return


def _itself(step: Step) -> Step:
    return step


def _variable(proof: GroundProof, predicate: Symbol, row: Row) -> int:
    atoms = proof.search.bounds.atoms_of(predicate)
    return atoms.variable_at(atoms.relation.position(row))


def _swapped_row(row: Row, swap: tuple[Constant, Constant]) -> Row:
    return tuple([swap[cell == swap[0]] if cell in swap else cell for cell in row])


def _swapped_atom(proof: GroundProof, variable: int, swap: tuple[Constant, Constant]) -> tuple[Symbol, Row]:
    predicate, row = proof.atom(variable)
    return predicate, _swapped_row(row, swap)


def _image(proof: GroundProof, step: Step, swap: tuple[Constant, Constant]) -> Step:
    """The sentence of a rule says the same of both names."""
    citations = proof.citations
    if step in citations.origins:
        facts, row = citations.origins[step]
        return citations.fact(facts, _swapped_row(row, swap))
    if step.rule != "theory":
        return step
    image = in_order(permuted(step.formula, dict([swap, swap[::-1]])))
    return step if image == in_order(step.formula) else citations.ask(image)
