"""Predicate completion: the facts and rules for a predicate are all that makes it true.

    B1 => p(t1)   ...   Bn => p(tn)
    ------------------------------------------------------------
    ![X]: (p(X) <=> ?[..]: (X = t1 & B1) | ... | ?[..]: (X = tn & Bn))

This is an assumption, not an inference. For recursive rules that sentence would admit more than the least
solution, so the least fixpoint is computed and stated as a table.

Source: Clark, Negation as Failure (1978).
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.analysis.assumptions.predicates import predicates_named, suggestion
from dbd.analysis.assumptions.rules import Reading, Rule
from dbd.analysis.definitions.conditions import Conditions
from dbd.datalog.strata import strong_components
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError, InputError
from dbd.logic.formulas import Atom, Formula, Iff, Implies, conjoin, equation
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Symbol, numbered_variables
from dbd.logic.traversal import Vocabulary, free_variables, fresh_variable, substitute, universal_closure
from dbd.logic.words import quote, unquote


def complete_predicates(problem: Problem, names: Iterable[str], deadline: Deadline | None = None) -> list[str]:
    """Replace the facts and rules of the predicates by their completions. Returns what to tell the user of it.

    Tables and a closed domain must have been added before. If it raises, the problem is as it was.
    """
    chosen: dict[Symbol, None] = {}
    for name in names:
        if not (predicates := predicates_named(problem, name)):
            cause = f"the problem has no predicate {name}{suggestion(problem.signature.predicates, name)}"
            raise InputError(f"--complete {name}", 0, 0, cause)
        chosen.update(dict.fromkeys(predicates))
    if typed := problem.numeric:  # its theory completes them
        typed.completed = tuple(chosen)
        return [f"Assuming that {predicate.name} holds only where its facts and rules say so." for predicate in chosen]
    completion = _Completion(problem, chosen, deadline or Deadline())
    for component in strong_components(completion.needs):
        if any(predicate in chosen for predicate in component):
            completion.complete(component)
    problem.axioms, problem.facts = completion.result.axioms, completion.result.facts
    problem.typed = None  # it no longer says all that the problem does
    return completion.notes


class Completion(Statement):
    """The assumption, with what it took the place of."""

    __slots__ = ("facts", "rules")

    def __init__(self, predicate: Symbol, formula: Formula, rules: list[Rule], facts: list[Facts]) -> None:
        super().__init__(quote(f"assumed_completion_{unquote(predicate.name)}"), "axiom", formula)
        self.rules = rules
        self.facts = facts


class _Completion:
    def __init__(self, problem: Problem, chosen: dict[Symbol, None], deadline: Deadline) -> None:
        self._chosen = chosen
        self._deadline = deadline
        self._rules: dict[Symbol, list[Rule]] = {predicate: [] for predicate in chosen}
        self._facts: dict[Symbol, list[Facts]] = {predicate: [] for predicate in chosen}
        self.notes: list[str] = []
        self.result = Problem(problem.signature)
        for facts in problem.facts:
            predicate = facts.pattern.predicate if isinstance(facts.pattern, Atom) else EQUALITY
            self._facts.get(predicate, self.result.facts).append(facts)
        for axiom in problem.axioms:
            deadline.check()
            if axiom.role == "negated_conjecture" or not self._take_rules(axiom):
                self.result.axioms.append(axiom)
        self.needs = {p: list(Vocabulary(rule.body for rule in rules).predicates) for p, rules in self._rules.items()}

    def _take_rules(self, axiom: Statement) -> bool:
        """Whether the completions will imply the axiom."""
        reading = Reading(axiom)
        for rule in reading.rules:
            if rule.is_definition or rule.head.predicate in self._chosen:
                self._rules.setdefault(rule.head.predicate, []).append(rule)
        for predicate in reading.undetermined:
            if predicate in self._chosen:
                self.notes.append(
                    f"Warning: {axiom.name} ({axiom.path}:{axiom.line}) is no rule for {predicate.name}, so it only "
                    f"constrains it; a rule has the form BODY => {predicate.name}(...)."
                )
        return not reading.says_more and all(rule.head.predicate in self._chosen for rule in reading.rules)

    def complete(self, component: list[Symbol]) -> None:
        first = next(predicate for predicate in component if predicate in self._chosen)
        if len(component) == 1 and first not in self.needs[first]:
            self._define(first, self._disjunction(first))
            self.notes.append(f"Assuming that {first.name} holds only where its facts and rules say so.")
            return
        if others := [predicate.name for predicate in component if predicate not in self._chosen]:
            cause = f"{first.name} is recursive through {', '.join(others)}; complete them together"
            raise InappropriateError(f"--complete {first.name}", 0, 0, cause)
        from dbd.analysis.assumptions.fixpoint import least_fixpoint

        rules = [rule for predicate in component for rule in self._rules[predicate]]
        facts = {predicate: self._facts[predicate] for predicate in component}
        for predicate, extension in least_fixpoint(self.result, rules, facts, self._deadline).items():
            self._define(predicate, extension)
            self.notes.append(
                f"Assuming that {predicate.name} is the least fixpoint of its recursive rules, "
                "which first-order logic cannot say."
            )

    def _disjunction(self, predicate: Symbol) -> Formula:
        conditions = Conditions(predicate)
        for facts in self._facts[predicate]:
            conditions.add(Sentence(facts.formula, facts))
        for rule in self._rules[predicate]:
            self._deadline.check()
            conditions.add(Sentence(_with_separate_head_variables(rule), rule.statement))
        return conditions.when(True)

    def _define(self, predicate: Symbol, body: Formula) -> None:
        formula = universal_closure(Iff(Atom(predicate, numbered_variables(predicate.arity)), body))
        # First, so that it is the definition that analyses find, whatever else is said of the predicate.
        self.result.axioms.insert(0, Completion(predicate, formula, self._rules[predicate], self._facts[predicate]))


def _with_separate_head_variables(rule: Rule) -> Formula:
    """The rule as a sentence. `q(X) => p(X,X)` says q of both places, so that both are seen to be confined to q."""
    arguments, parts = list(rule.head.arguments), [rule.body]
    taken = {*free_variables(rule.head), *free_variables(rule.body)}
    for place, argument in enumerate(arguments):
        if isinstance(argument, str) and argument in arguments[:place]:
            arguments[place] = twin = fresh_variable(argument, taken)
            taken.add(twin)
            parts += [equation(argument, twin), substitute(rule.body, {argument: twin})]
    return universal_closure(Implies(conjoin(parts), Atom(rule.head.predicate, tuple(arguments))))
