"""A proof about guards, read as a typed proof.

Each step is true in the disjoint union of a typed model's sorts, so it says something of that model: a guard is true
or false by the sort of its term, and a variable runs through the sorts that its places suggest. What the translation
added then becomes `$true`, or follows from the closures and differences that it was made from.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping
from itertools import chain, product
from math import prod

from dbd.evidence.certify.sort_inference import Inference, UntypableError
from dbd.logic.compounds import holding
from dbd.logic.derivation import Step, TypedProof, input_step
from dbd.logic.formulas import (
    FALSE,
    TRUE,
    And,
    Atom,
    Distinct,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Leaf,
    Not,
    OneOf,
    Or,
    conjoin,
    disjoin,
    each_row,
    negate,
)
from dbd.logic.problem import Facts, Implied, Problem, Statement, TableAxiom
from dbd.logic.terms import (
    EQUALITY,
    Application,
    Constant,
    Symbol,
    Term,
    Variable,
    substitute_terms,
    subterms,
    typed_variable,
)
from dbd.logic.traversal import LEAVES, Vocabulary, children, leaves, with_arguments, with_children

MOST_CASES = 100  # of the sorts of one quantifier's variables
ILL_SORTED = Atom(Symbol("?ill-sorted", 0), ())


def typed_proof(last: Step, problem: Problem, constant_count: int) -> TypedProof | None:
    """None if there is no typed problem to hold it to, or a step has no typed reading."""
    typed = problem.typed
    if typed is None or typed.compounds or (typed.is_closed and not typed.cell_sorts):
        return None
    steps = list(last.ancestry())
    try:
        reading = _Reading(problem, Inference(typed, constant_count, [step.formula for step in steps]))
        for step in steps:
            reading.add(step)
    except UntypableError:
        return None
    result = reading.steps[last]
    return TypedProof(result, reading.sorts.declarations()) if result and result.formula == FALSE else None


class _Reading:
    """`steps` has None for one that says nothing."""

    def __init__(self, problem: Problem, sorts: Inference) -> None:
        assert problem.typed
        self.steps: dict[Step, Step | None] = {}
        self.sorts = sorts
        self._typed = problem.typed
        self._own = {statement for statement in problem.typed.axioms if isinstance(statement, Implied)}
        self._places: Mapping[object, list[str]] = {}

    def add(self, step: Step) -> None:
        statement = step.statement and step.statement.written
        if isinstance(statement, TableAxiom):
            self.steps[step] = input_step(statement)
            return
        self._places = self.sorts.of_variables(step.formula)
        formula = self._read(step.formula, {})
        parents = tuple(filter(None, map(self.steps.__getitem__, step.parents)))
        if formula == FALSE != step.formula:
            parents += self._objects(step)
        if step.status != "thm" and not statement:
            self.steps[step] = self._introduction(step, formula, parents)
        elif (formula == TRUE and step.rule != "conjoin_conjectures") or ILL_SORTED in leaves(formula):
            is_conjecture = statement and statement in self._typed.conjectures
            self.steps[step] = input_step(statement) if statement and is_conjecture else None
        elif isinstance(statement, Implied) and statement not in self._own:
            self.steps[step] = Step(formula, "sort_axiom", tuple(self._grounds(formula)))
        elif statement and statement.path is not None and step.statement is statement and step.formula != formula:
            self.steps[step] = input_step(Statement(statement.name, statement.role, formula, path=statement.path))
        elif statement:
            is_kept = statement in self._typed.conjectures or formula == statement.formula
            self.steps[step] = (
                input_step(statement) if is_kept else Step(formula, "rewrite_guards", (input_step(statement),))
            )
        else:
            self.steps[step] = Step(formula, step.rule, parents, witness=step.witness)

    def _objects(self, step: Step) -> tuple[Step, ...]:
        """That a distinct object has a sort goes without saying, but a closure may fail by leaving it out."""
        vocabulary = Vocabulary(each.formula for each in (step, *step.parents))
        cells = dict.fromkeys(chain(vocabulary.constants, *(table.rows for table in vocabulary.tables)))
        objects = tuple(map(Constant, filter(self._typed.signature.names.is_distinct_object, cells)))
        return (Step(Distinct(objects), "unique_names", ()),) if len(objects) > 1 and not self._typed.cell_sorts else ()

    def _introduction(self, step: Step, formula: Formula, parents: tuple[Step, ...]) -> Step | None:
        if ILL_SORTED in leaves(formula):
            raise UntypableError
        if step.status == "cth":
            return Step(formula, "rewrite_guards", (Step(negate(parents[0].formula), step.rule, parents, "cth"),))
        if step.status == "definition":
            return Step(self._definition(step.formula), step.rule, (), step.status)
        if formula == TRUE or not parents or formula == parents[0].formula:
            return parents[0] if parents else None
        if step.skolem and set(Vocabulary([holding(step.skolem[1])]).heads).isdisjoint(Vocabulary([formula]).heads):
            return Step(formula, "drop_quantifier", parents)
        if any(len(sorts) > 1 for sorts in self._places.values()):
            raise UntypableError
        return Step(formula, step.rule, parents, step.status, skolem=step.skolem)

    def _definition(self, formula: Formula) -> Formula:
        """It stays an equivalence, whatever becomes of its body."""
        names: dict[Variable, Variable] = {}
        if isinstance(formula, Forall):
            cases = list(self._cases(formula))
            if len(cases) > 1:
                raise UntypableError
            names, formula = cases[0], formula.body
        head, body = (self._read(side, names) for side in children(formula))
        return Forall(tuple(names.values()), Iff(head, body)) if names else Iff(head, body)

    def _grounds(self, formula: Formula) -> Iterator[Step]:
        terms = [term for leaf in leaves(formula) for term in leaf.arguments]
        sources = (
            source for sort in dict.fromkeys(map(self.sorts.of, terms)) for source in self._typed.grounds.get(sort, ())
        )
        for source in dict.fromkeys(sources):
            own = map(source.origin, range(len(source))) if isinstance(source, Facts) else [source]
            yield from map(input_step, dict.fromkeys(own))

    def _cases(self, formula: Forall | Exists) -> Iterator[dict[Variable, Variable]]:
        options = [self._places[id(formula), variable] for variable in formula.variables]
        if prod(map(len, options)) > (1 if self._typed.cell_sorts else MOST_CASES):
            raise UntypableError
        for sorts in product(*options):
            yield dict(zip(formula.variables, map(typed_variable, formula.variables, sorts), strict=True))

    def _read(self, formula: Formula, names: dict[Variable, Variable]) -> Formula:
        if isinstance(formula, LEAVES):
            return self._leaf(with_arguments(formula, substitute_terms(formula.arguments, names)))
        if isinstance(formula, (Forall, Exists)):
            bodies = [(tuple(own.values()), self._read(formula.body, names | own)) for own in self._cases(formula)]
            cases = [body if body in (TRUE, FALSE) else type(formula)(variables, body) for variables, body in bodies]
            return (conjoin if isinstance(formula, Forall) else disjoin)(cases)
        return _joined(formula, [self._read(part, names) for part in children(formula)])

    def _leaf(self, leaf: Leaf) -> Formula:
        sorts, arguments = self.sorts, leaf.arguments
        if isinstance(leaf, Atom) and leaf.predicate in self._typed.guards:
            return TRUE if sorts.may_stand(arguments[0], self._typed.guards[leaf.predicate]) else FALSE
        calls = [term for term in subterms(arguments) if isinstance(term, Application)]
        if not all(sorts.fit(call.function, call.arguments) for call in calls):
            return ILL_SORTED
        if isinstance(leaf, OneOf):
            due = list(map(sorts.of, arguments))
            if all(
                sorts.may_stand(Constant(cell), s)
                for at, s in enumerate(due)
                for cell in set(leaf.rows[at :: len(due)])
            ):
                return leaf
            rows = [row for row in each_row(leaf.rows, len(due)) if all(map(sorts.may_stand, row, due))]
            return OneOf(arguments, array("i", chain.from_iterable(rows))) if rows else FALSE
        if isinstance(leaf, Distinct):
            groups: dict[str, list[Term]] = {}
            for term in arguments:
                groups.setdefault(sorts.common(arguments) if self._typed.cell_sorts else sorts.of(term), []).append(
                    term
                )
            return conjoin(Distinct(tuple(group)) for group in groups.values() if len(group) > 1)
        if leaf.predicate == EQUALITY:
            return leaf if all(sorts.may_stand(side, sorts.common(arguments)) for side in arguments) else FALSE
        return leaf if sorts.fit(leaf.predicate, arguments) else ILL_SORTED if sorts.is_new(leaf.predicate) else FALSE


def _joined(like: Formula, parts: list[Formula]) -> Formula:
    """The same connective, without truth values."""
    if not any(part in (TRUE, FALSE) for part in parts):
        return with_children(like, parts)
    if isinstance(like, (And, Or)):
        return (conjoin if isinstance(like, And) else disjoin)(parts)
    if isinstance(like, Not):
        return negate(parts[0])
    if isinstance(like, Implies):
        return disjoin([negate(parts[0]), parts[1]])
    value, other = parts if parts[0] in (TRUE, FALSE) else parts[::-1]
    return other if value == TRUE else negate(other)
