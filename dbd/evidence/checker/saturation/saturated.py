"""Checking a saturation: its clauses entail the problem, and every inference between them is redundant.

They then have a model, since none is empty. A conclusion that is not seen to be redundant joins the clauses.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.evidence.checker.saturation.clausification import Clausification
from dbd.evidence.checker.saturation.inferences import Inferences
from dbd.evidence.checker.saturation.ordering import Ordering, PathOrdering
from dbd.evidence.checker.saturation.redundancy import Simplifier
from dbd.evidence.checker.saturation.removals import Remainder, solved
from dbd.evidence.checker.saturation.terms import EQUALS, Bindings, Clause, Term, inner_terms, renamed
from dbd.evidence.checker.sources import Source
from dbd.evidence.checker.steps import resolution
from dbd.formats.tptp.syntax import Annotated
from dbd.logic import terms
from dbd.logic.formulas import Distinct, Formula, conjoin, negate
from dbd.logic.normal_forms import without_tables
from dbd.logic.problem import Problem
from dbd.logic.terms import EQUALITY, Constant, Symbol

ORDERINGS = {"knuth_bendix": Ordering, "lexicographic_path": PathOrdering}
MOST_ADDED = 300  # clauses, and as many as there were


def check_saturation(problem: Problem, steps: list[Annotated], language: Language) -> str:
    sources = [(step, source) for step in steps if (source := Source(step)).kind == "saturation"]
    stated = next((source for _, source in sources if any(map(source.says, ORDERINGS))), None)
    if stated is None or language.is_typed:
        raise UncheckedError("a saturation that states no ordering cannot be verified")
    code = _Code(stated, language)
    removed = [(step, source) for step, source in sources if source.says("blocked") or source.says("unfolded")]
    others = {id(stated), *(id(source) for _, source in removed)}
    given = [code.selecting(step, source.says("selected")) for step, source in sources if id(source) not in others]
    clausification = Clausification(steps, language)
    needed = [code.clause(each) for pair in _sentences(problem) for each in clausification.clauses(*pair)]
    if removed:
        left = Remainder(needed)
        for step, source in removed:
            language.deadline.check()
            remove = left.block if source.says("blocked") else left.unfold
            remove(code.selecting(step, False)[0], f"{step.name} (line {step.line})")
        needed = list(left.clauses)
    added = _saturate(given, needed, ORDERINGS[code.ordering](code.weights, code.levels), language)
    return f"a saturated set of {len(given)} clauses" + f", with {added} more that the checker added" * bool(added)


def _sentences(problem: Problem) -> Iterator[tuple[Formula, str]]:
    objects = problem.signature.names.distinct_objects()
    yield Distinct(tuple(map(Constant, objects))), "the difference of the distinct objects"
    yield from ((fact, "a fact") for facts in problem.facts for fact in facts.instances())
    yield from ((axiom.formula, axiom.name) for axiom in problem.axioms)
    if problem.conjectures:
        yield negate(conjoin(each.formula for each in problem.conjectures)), "the negated conjecture"


def _saturate(clauses: list[tuple[Clause, bool]], needed: list[Clause], ordering: Ordering, language: Language) -> int:
    simplifier, inferences, count = Simplifier(ordering), Inferences(ordering), len(clauses)
    clauses = clauses[:]
    for clause, _ in clauses:
        simplifier.add(clause)

    def require(conclusions: Iterable[Clause], what: str) -> None:
        for conclusion in conclusions:
            language.deadline.check()
            if (rest := simplifier.simplified(conclusion)) == ():
                raise RejectedError(f"its clauses contradict {what}")
            if rest is not None:
                if len(clauses) > 2 * count + MOST_ADDED:
                    raise UncheckedError("not every inference between its clauses was seen to be redundant")
                names: Bindings = {}
                rest = tuple(sorted(rest, key=lambda literal: (literal[0], -len(list(inner_terms(literal[1]))))))
                clauses.append((tuple([(sign, renamed(atom, names)) for sign, atom in rest]), not rest[0][0]))
                simplifier.add(clauses[-1][0])

    is_open = (
        each
        for each in dict.fromkeys(needed)
        if (s := solved(each)) is not None and simplifier.simplified(s) is not None
    )
    require(is_open, "the problem")
    for clause, is_selected in clauses:
        require(inferences.of(clause, is_selected), "each other, or the problem")
    return len(clauses) - count


class _Code:
    """Clauses over numbered symbols. With `swaps_signs`, each predicate stands for its complement."""

    def __init__(self, source: Source, language: Language) -> None:
        self.weights, self.levels = [1], [0]
        self._names = language.names
        self._swaps_signs = source.says("swaps_signs")
        self._numbers: dict[tuple[str, int, bool], int] = {}
        self.ordering = next(filter(source.says, ORDERINGS))
        for row in source.witness(self.ordering):
            match row:
                case [str(name), *words] if len(words) in (2, 3) and all(str(word).isdecimal() for word in words):
                    arity, weight, *level = (int(str(word)) for word in words)
                    self._symbol(name, arity, bool(level), max(1, weight), max([1, *level]))
                case _:
                    raise RejectedError("a symbol of the ordering needs its arity and weight")

    def _symbol(self, name: str, arity: int, is_predicate: bool, weight: int = 1, level: int = 1) -> int:
        if (number := self._numbers.setdefault((name, arity, is_predicate), len(self.weights))) == len(self.weights):
            self.weights.append(weight)
            self.levels.append(level)
        return number

    def _term(self, term: terms.Term, variables: dict[str, int]) -> Term:
        if isinstance(term, str):
            return variables.setdefault(term, len(variables))
        head, arguments = terms.split(term)
        name = head.name if isinstance(head, Symbol) else self._names.spelling(head)
        return self._symbol(name, len(arguments), False), *[self._term(part, variables) for part in arguments]

    def clause(self, literals: resolution.Clause) -> Clause:
        variables: dict[str, int] = {}
        return tuple(
            [
                (
                    sign != (self._swaps_signs and predicate != EQUALITY),
                    (
                        EQUALS if predicate == EQUALITY else self._symbol(*predicate, True),
                        *[self._term(t, variables) for t in arguments],
                    ),
                )
                for sign, predicate, arguments in literals
            ]
        )

    def selecting(self, step: Annotated, is_selected: bool) -> tuple[Clause, bool]:
        if not (literals := resolution.as_clause(without_tables(step.formula))):
            raise RejectedError(f"{step.name} (line {step.line}) is {'empty' if literals == () else 'no clause'}")
        clause = self.clause(literals)
        if is_selected and clause[0][0]:
            raise RejectedError(f"in {step.name} (line {step.line}), a literal of the wrong sign is selected")
        return clause, is_selected
