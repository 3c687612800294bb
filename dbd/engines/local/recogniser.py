"""Recognising inductively local rule sets.

A template is justified if, for one of its pending atoms, each way to derive that atom leaves a template whose
conclusion follows within the bounding set, with all templates so far as induction hypotheses. The induction is on
the size of the derivations of the pending atoms, so a hypothesis may use each of them only once. What cannot be
justified becomes a template itself. If every template is justified the rules are local; one with nothing pending
whose conclusion does not follow is a feedback event.

Two departures from the source make more rule sets succeed. Ground terms of the rules count as mentioned, as they
do in the engine. And a template is dropped if it waits for a shape of atom that no rule can ever derive, which is
what makes a grammar local.

Source: Givan and McAllester, New Results on Local Inference Relations (1992), section 6.
"""

from __future__ import annotations

from collections import deque
from itertools import combinations

from dbd.datalog._join import WorkLimitError
from dbd.engines.local.restriction import MENTIONED, Restriction
from dbd.engines.local.rules import ABSURD, Rule, ground_terms
from dbd.engines.local.templates import Template, backchain, rule_cases
from dbd.formats.tptp.writer import format_formula, format_term
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Atom
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Application, Symbol, numbered_variables, subterms

STEP_LIMIT = 5000
ROWS_PER_STEP = 10_000  # visited by joins
TERMS_PER_STEP = 20


class Locality(NamedTuple):
    """`is_local` is None if the step limit was reached, and False if there is a feedback `event`."""

    is_local: bool | None
    steps: int
    event: Template | None = None

    def describe(self, names: Names) -> str:
        if self.event is None:
            return "local" if self.is_local else f"unknown after {self.steps} steps"
        known, _, conclusion, alpha, _ = self.event
        premises = " & ".join([format_formula(atom, names) for atom in known]) or "$true"
        goal = "$false" if conclusion == ABSURD else format_formula(conclusion, names)
        return f"not local: {goal} follows from {premises} only by way of {format_term(alpha, names)}"


def recognise(rules: list[Rule], deadline: Deadline, step_limit: int = STEP_LIMIT) -> Locality:
    """Whether all that the rules derive from any facts can be derived within the mentioned terms, one at least."""
    fixed = ground_terms(rules)
    if all(term in fixed or isinstance(term, str) for rule in rules for term in subterms(rule.terms)):
        return Locality(True, 0)  # any mentioned term can stand in for an unmentioned one
    search = _Search(_without_derived_congruence(rules, deadline), deadline, step_limit)
    try:
        event = search.find_event()
    except (_StepLimitError, WorkLimitError):
        return Locality(None, step_limit)
    return Locality(event is None, search.steps, event)


def _without_derived_congruence(rules: list[Rule], deadline: Deadline) -> list[Rule]:
    """Leave out the congruence axioms that the other rules imply, as those of a lattice do by antisymmetry.

    What is local without them is local with them, and the induction often fails only on their account.
    """
    optional = [rule for rule in rules if not rule.clause and any(isinstance(t, Application) for t in rule.terms)]
    kept = [rule for rule in rules if rule not in optional]
    if not optional:
        return kept
    restriction = Restriction(kept, deadline)
    for rule in optional:
        restriction.clear()
        for atom in rule.body:
            restriction.add_fact(atom)
        if not restriction.derives(rule.head):
            kept.append(rule)
    return kept


class _StepLimitError(Exception):
    pass


class _Search:
    def __init__(self, rules: list[Rule], deadline: Deadline, step_limit: int) -> None:
        self.steps = 0
        self._rules = rules
        self._deadline = deadline
        self._step_limit = step_limit
        self._fixed = ground_terms(rules)
        self._restriction = Restriction(rules, deadline)
        self._producers: dict[tuple[Symbol, tuple[bool, ...]], list[Template]] = {}
        self._unjustified: deque[Template] = deque()

    def find_event(self) -> Template | None:
        new = [case.renamed("X") for case in self._initial_templates()]
        while True:
            for template in new:
                if not self._follows(template):
                    if not template.pending:
                        return template
                    self._suppose(template)
            if not self._unjustified:
                return None
            new = self._fewest_gaps(self._unjustified.popleft())

    def _spend(self, steps: int) -> None:
        self._deadline.check()
        self.steps += steps
        if self.steps > self._step_limit:
            raise _StepLimitError

    def _initial_templates(self) -> list[Template]:
        """The cases that conclude something without `alpha`. The others that can ever apply become producers."""
        waiting: list[Template] = []
        for rule in self._rules:
            for case in rule_cases(rule, self._fixed):
                self._spend(1)
                waiting += [case] if case else []
        initial = []
        while usable := [c for c in waiting if all(c.shape(atom) in self._producers for atom in c.pending)]:
            waiting = [case for case in waiting if case not in usable]
            for case in usable:
                if case.alpha in case.conclusion.arguments:
                    self._producers.setdefault(case.shape(case.conclusion), []).append(case)
                else:
                    initial.append(case)
        return initial

    def _fewest_gaps(self, template: Template) -> list[Template]:
        """The templates that do not yet follow, from backchaining on the pending atom that leaves the fewest."""
        options = []
        for position, atom in enumerate(template.pending):
            results = (backchain(template, position, c, self._fixed) for c in self._producers[template.shape(atom)])
            gaps = [result for result in results if result and not self._follows(result)]
            if not gaps:
                return []
            options.append(gaps)
        return min(options, key=lambda gaps: sum(len(gap.pending) ** 2 for gap in gaps))

    def _follows(self, template: Template) -> bool:
        restriction, clock = self._restriction, self._restriction.planner.clock
        before = clock.ticks
        self._spend(1 + sum(1 for _ in subterms(template.bound)) // TERMS_PER_STEP)
        restriction.clear()
        for term in ("Any", *template.bound):
            restriction.mention(term)
        for atom in _situation(template):
            restriction.add_fact(atom)
        with restriction.planner.work_limit(ROWS_PER_STEP * (self._step_limit - self.steps)):
            follows = restriction.derives(template.conclusion)
        self._spend((clock.ticks - before) // ROWS_PER_STEP)
        return follows

    def _suppose(self, template: Template) -> None:
        """Make the template an induction hypothesis, to be justified later."""
        body = _situation(template)
        lookups = {term for term in subterms(template.bound) if isinstance(term, Application)}
        self._spend((len(body) + len(lookups)) ** 2)  # about what it costs to plan the rule
        covered = set(subterms(tuple([term for atom in body for term in atom.arguments])))
        body += [Atom(MENTIONED, (term,)) for term in template.bound if term not in covered]
        apart = tuple(combinations(numbered_variables(len(template.pending), "Place"), 2))
        self._restriction.add_rule(Rule(template.conclusion, tuple(body), apart=apart))
        self._unjustified.append(template)


def _situation(template: Template) -> list[Atom]:
    """What the template supposes, as atoms without `alpha`. A last argument tells the pending ones apart."""
    atoms = list(template.known)
    for atom, place in zip(template.pending, numbered_variables(len(template.pending), "Place"), strict=True):
        arguments = (*[term for term in atom.arguments if term != template.alpha], place)
        atoms.append(Atom(Symbol(f"$pending {template.shape(atom)}", len(arguments)), arguments))
    if isinstance(template.alpha, Application):
        function, arguments = template.alpha
        atoms.append(Atom(Symbol(f"$alpha {function.name}", function.arity), arguments))
    return atoms
