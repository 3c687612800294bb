"""The kernel's clauses as derivations.

A component of a split clause gets a propositional name, and a clause that holds under assumptions gets their
negations as further literals. So each step is an ordinary consequence of its parents.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum

from dbd.analysis.clausify.clause import Literal, clause_sentence, tidied
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import Atom, Iff
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import declaration
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, substitute_terms, term_variables

if TYPE_CHECKING:
    from dbd.engines.saturation.run import Run


class Rule(IntEnum):
    INPUT = 0
    THEORY_RESOLUTION = 1
    RESOLUTION = 2
    FACTORING = 3
    SUPERPOSITION = 4
    EQUALITY_RESOLUTION = 5
    EQUALITY_FACTORING = 6
    REWRITING = 7
    SUBSUMPTION_RESOLUTION = 8
    UNIQUE_NAMES = 9
    SPLIT_COMPONENT = 10
    SPLITTING = 11
    UNIT_PROPAGATION = 12
    UNIT_RESULTING_RESOLUTION = 13
    INSTANTIATION = 14


class Derivations:
    def __init__(self, run: Run) -> None:
        self._kernel = run.kernel
        self._inputs = run.inputs
        self._symbols = run.inputs.symbols
        self._clauses = run.clauses
        self._reasons = run.streams.reasons if run.streams else []
        self._steps: dict[int, Step] = {}
        self._names: dict[int, tuple[Symbol, Step]] = {}

    def step(self, clause: int) -> Step:
        pending = [clause]
        while pending:
            parents = self._kernel.parents(pending[-1])
            if missing := [parent for parent in parents if parent not in self._steps]:
                pending += missing
            elif (current := pending.pop()) not in self._steps:
                self._steps[current] = self._derive(current, parents)
        return self._steps[clause]

    def _derive(self, clause: int, parents: list[int]) -> Step:
        rule = Rule(self._kernel.rule(clause))
        if rule is Rule.INPUT:
            given = self._clauses[self._kernel.tag(clause)].clause
            if len(literals := self._literals(clause)) == len(given.literals):
                return given.step
            return Step(clause_sentence(literals), "equality_resolution", (given.step,))  # a fact like `c != c`
        literals, guards = self._literals(clause), self._guards(self._kernel.assumptions(clause))
        premises = [self._steps[parent] for parent in parents]
        if rule is Rule.REWRITING:
            premises = self._last_rewrite(clause, parents[0], premises, guards)
        premises += self._lemmas(rule, clause, parents)
        return Step(clause_sentence(literals + guards), rule.name.lower(), tuple(dict.fromkeys(premises)))

    def _literals(self, clause: int) -> list[Literal]:
        return self._symbols.literals(self._kernel.literals(clause))

    def _guards(self, assumptions: Iterable[int]) -> list[Literal]:
        return [Literal(assumption % 2 == 1, self._name(assumption // 2)[0], ()) for assumption in assumptions]

    def _name(self, component: int) -> tuple[Symbol, Step]:
        if component not in self._names:
            name = self._inputs.task.problem.signature.fresh_symbol("sP", 0)
            if (declarations := self._inputs.items.declarations) is not None:
                declarations.append(declaration(name.name, (), "$o"))
            body = clause_sentence(self._symbols.literals(self._kernel.component(component)))
            self._names[component] = name, Step(Iff(Atom(name, ()), body), "definition", status="definition")
        return self._names[component]

    def _lemmas(self, rule: Rule, clause: int, parents: list[int]) -> list[Step]:
        """What a step rests on besides clauses."""
        kernel = self._kernel
        if rule is Rule.THEORY_RESOLUTION:
            reason, row = self._reasons[kernel.tag(clause)]
            lemmas, taxonomies = reason.lemmas(row), self._inputs.items.taxonomies
            return [taxonomies.source(each.formula) for each in lemmas] if taxonomies else lemmas
        if rule is Rule.UNIQUE_NAMES:
            equations = [literal for literal in self._literals(parents[0]) if literal.predicate == EQUALITY]
            return [theory_step(each.negated().formula) for each in equations if self._are_names(each.arguments)]
        if rule is Rule.SPLIT_COMPONENT:
            return [self._name(kernel.assumptions(clause)[0] // 2)[1]]
        if rule is Rule.SPLITTING:
            inherited = set(kernel.assumptions(parents[0]))
            atoms = {literal._replace(positive=True) for literal in self._literals(parents[0])}
            return [
                self._name(case // 2)[1]
                for case in kernel.assumptions(clause)
                if case not in inherited or atoms.issuperset(self._symbols.literals(kernel.component(case // 2)))
            ]
        return []

    def _are_names(self, terms: tuple[Term, ...]) -> bool:
        return all(isinstance(term, int) and self._inputs.theory.is_name(term) for term in terms)

    def _last_rewrite(self, clause: int, parent: int, premises: list[Step], guards: list[Literal]) -> list[Step]:
        """Replay a rewriting with one equation in each step, and return the premises of the last."""
        terms = iter(self._symbols.terms(self._kernel.rewrites(clause)))
        literals, step, last = self._literals(parent), premises[0], premises
        for equation, old, new in zip(premises[1:], terms, terms, strict=True):
            changed = [each._replace(arguments=_replaced(each.arguments, old, new)) for each in literals]
            if changed != literals:
                literals, last = changed, [step, equation]
                step = Step(clause_sentence(literals + guards), "rewriting", tuple(last))
        # The replay changes all occurrences at once, even a side of a unit equation that the kernel had to spare.
        return last if _outline(tidied(literals) or ()) == _outline(self._literals(clause)) else premises


def _replaced(terms: tuple[Term, ...], old: Term, new: Term) -> tuple[Term, ...]:
    result = []
    for term in terms:
        if term == old:
            term = new
        elif isinstance(term, Application):
            term = Application(term.function, _replaced(term.arguments, old, new))
        result.append(term)
    return tuple(result)


def _outline(literals: Iterable[Literal]) -> set[object]:
    """What is left of a clause without its variables' names, and the order of literals and of sides."""
    outline: set[object] = set()
    for positive, predicate, arguments in literals:
        blind = substitute_terms(arguments, dict.fromkeys(term_variables(arguments), "X"))
        outline.add((positive, predicate, frozenset(blind) if predicate == EQUALITY else blind))
    return outline
