"""Steps between typed formulas.

Sorts can be erased unless a variable stands alone in an equation: any model can then be padded until all sorts have
one size. A sort with such a variable gets a tag around each of its terms. Arithmetic goes to an SMT solver.
"""

from __future__ import annotations

from functools import cache

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.definitions import Definitions
from dbd.evidence.checker.steps.entailment import Entailment, Judge
from dbd.evidence.checker.steps.structural import unfolded
from dbd.logic.arithmetic import NUMBERS, base_sort
from dbd.logic.caching import cached_property
from dbd.logic.formulas import Atom, Formula, Not
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.normal_forms import without_tables
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, subterms, variable_sort
from dbd.logic.traversal import Vocabulary, free_variables, leaves, replace_terms

if TYPE_CHECKING:
    from dbd.evidence.checker.steps.solvers import Solver

MOST_TAGGED_CELLS = 200


class TypedEntailment:
    """A `Judge`, given one for unsorted formulas."""

    def __init__(self, language: Language, unsorted: Judge) -> None:
        self._language = language
        self._unsorted = unsorted
        self._brief = Entailment(language.names, language.deadline, is_brief=True)
        self._naked, self._numbers, self._tagged = (
            cache(self._naked_in),
            cache(self._numbers_in),
            cache(self._with_tags),
        )
        self._cells = cache(lambda formula: sum([len(table.rows) for table in Vocabulary([formula]).tables]))

    @cached_property
    def _solver(self) -> Solver:
        from dbd.evidence.checker.steps.solvers import Solver

        return Solver(self._language)

    def __call__(self, premises: list[Formula], conclusion: Formula) -> bool | None:
        if conclusion in premises or (len(premises) > 1 and unfolded(conclusion, premises[1:]) == premises[0]):
            return True
        formulas = [*premises, conclusion]
        numbers, naked = (frozenset[str]().union(*map(find, formulas)) for find in (self._numbers, self._naked))
        if self._language.judge != "cvc5" and len(numbers) < 2 and not self._language.compounds:
            if naked and not self._language.has_cells and sum(map(self._cells, formulas)) <= MOST_TAGGED_CELLS:
                formulas, naked = [self._tagged(formula, naked) for formula in formulas], frozenset()
            if not naked and not (numbers and _is_ground(conclusion) and len(premises) > 1):
                answer = (self._brief if numbers else self._unsorted)(formulas[:-1], formulas[-1])
                if answer or (answer is False and not numbers and formulas[-1] is conclusion):
                    return answer
        return self.by_solver(premises, conclusion)

    def by_solver(self, premises: list[Formula], conclusion: Formula) -> bool | None:
        from dbd.evidence.checker.steps.smt import Script

        definitions = Definitions(self._language, premises, {})
        script = Script(
            definitions.named(), lambda f: not definitions.missing(f), definitions.closed, definitions.recursive
        )
        for sentence in definitions.basis:
            script.add_as_written(sentence)
        for sentence in (*definitions.rest, *definitions.circular(), Not(conclusion)):
            script.add(sentence)
        has_model = self._solver.has_model(script)
        return None if has_model is None else not has_model

    def _naked_in(self, formula: Formula) -> frozenset[str]:
        equations = [leaf for leaf in leaves(formula) if not isinstance(leaf, Atom) or leaf.predicate == EQUALITY]
        return frozenset(
            [base_sort(variable_sort(t)) for leaf in equations for t in leaf.arguments if isinstance(t, str)]
        )

    def _numbers_in(self, formula: Formula) -> frozenset[str]:
        if not self._language.has_numbers:
            return frozenset()
        terms = (term for leaf in leaves(formula) for term in subterms(leaf.arguments))
        return frozenset([base_sort(sort) for sort in map(self._language.sorts.of, terms) if sort in NUMBERS])

    def _with_tags(self, formula: Formula, tagged: frozenset[str]) -> Formula:
        sorts = self._language.sorts

        def wrapped(term: Term) -> Term:
            inner = (
                Application(term.function, tuple(map(wrapped, term.arguments)))
                if isinstance(term, Application)
                else term
            )
            sort = base_sort(sorts.of(term))
            return Application(Symbol(f"#{sort}", 1), (inner,)) if sort in tagged else inner

        return replace_terms(without_tables(formula), wrapped)


def _is_ground(formula: Formula) -> bool:
    return not any(free_variables(leaf) for leaf in leaves(formula))
