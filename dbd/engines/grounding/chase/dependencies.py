"""A problem as dependencies: rules whose conclusions all hold, of some values for the `chosen` variables.

A Skolem function that only stands in conclusions under one body is an existential variable again. Any other
function is its graph, with a key: a rule that concludes something of f(t) first asks for a value of f at t.
"""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Iterator
from functools import partial
from operator import attrgetter

from dbd.analysis.clausify.clause import written_literals
from dbd.analysis.clausify.clausifier import Clausifier
from dbd.analysis.task import Task
from dbd.datalog.strata import strong_components
from dbd.engines.grounding.chase.clauses import Body, horn_rule, is_anchored, is_graph
from dbd.engines.grounding.narrowing.tabling import grouped
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.engines.grounding.translation.termination import is_weakly_acyclic
from dbd.engines.grounding.translation.universe import graph_of
from dbd.logic.budget import STEP, SYMBOL
from dbd.logic.caching import cached_property
from dbd.logic.formulas import Atom, OneOf, equation
from dbd.logic.gathering import ClauseTable
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.signature import Signature
from dbd.logic.terms import EQUALITY, Application, Symbol, Term, numbered_variables, subterms
from dbd.logic.traversal import Vocabulary

ELEMENT = Symbol("?element", 1)


class Translation:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._theory = task.split.theory
        self._waiting = deque([*task.goals, *task.split.rest])
        self._gathered: set[Facts] = set()
        self._rules: list[Rule] = []
        self._facts: list[tuple[Symbol, Facts]] = []

    def finish(self) -> Dependencies:
        """Raises NotHornError. After an interruption, another call goes on."""
        while self._waiting:
            with self._task.budget.uninterrupted():
                self._add(self._waiting[0])
            self._task.budget.pause(STEP + SYMBOL * self._waiting.popleft().vocabulary.size)
        return Dependencies(self._task, self._rules, self._facts)

    def _add(self, sentence: Sentence) -> None:
        task, theory, source = self._task, self._theory, sentence.source
        facts = source.clauses if isinstance(source, ClauseTable) else source
        if not isinstance(facts, Facts):
            clauses = Clausifier(task.problem.signature, theory, task.budget).clauses(task.step_for(sentence))
            account = sentence.account
            self._rules += [
                horn_rule(clause.literals, theory).changed(account=account, justify=partial(attrgetter("step"), clause))
                for clause in clauses
            ]
        elif facts not in self._gathered:
            atom = facts.pattern
            is_plain = isinstance(atom, Atom) and atom.arguments == facts.variables and atom.predicate != EQUALITY
            if is_plain and isinstance(atom, Atom) and not theory.is_complete_for(atom.predicate):
                self._facts.append((atom.predicate, facts))
            else:
                rule = horn_rule(written_literals(atom) or (), theory, OneOf(facts.variables, facts.rows))
                self._rules.append(rule.changed(facts=facts))
            self._gathered.add(facts)


class Dependencies:
    """If `is_decisive`, a chase that ends without conflict is a model; with one more element, if it `needs_sink`."""

    def __init__(self, task: Task, rules: list[Rule], facts: list[tuple[Symbol, Facts]]) -> None:
        self.task = task
        self.theory = task.split.theory
        self.facts = facts
        vocabulary = Vocabulary(part for rule in rules for part in (*rule.guards, *rule.premises, *rule.conclusions))
        count = task.domain_axioms.constant_count
        self.constants = array("i", range(count)) + array("i", [c for c in vocabulary.constants if c >= count])
        self.first_null = 1 + max(count - 1, -1, *self.constants[count:])
        self.merges = any(atom.predicate == EQUALITY for rule in rules for atom in rule.conclusions)
        self.needs_sink = any(map(is_graph, vocabulary.predicates))
        self.is_decisive = not self.needs_sink or all(map(is_anchored, rules))
        signature = task.problem.signature
        bound = [f for f in vocabulary.functions if f in signature.functions or graph_of(f) in vocabulary.predicates]
        flat = [rule for rule in rules if not _functions(rule)]
        self.rules = [_confined(rule) for rule in grouped(flat)]
        for group in _by_functions([_confined(rule) for rule in rules if _functions(rule)]):
            self.rules += _existential(group, bound) or [new for rule in group for new in _with_graphs(rule, signature)]
        if self.merges:
            graphs = {a.predicate: None for rule in self.rules for a in rule.conclusions if is_graph(a.predicate)}
            self.rules += map(_key, graphs)
        stated = {*vocabulary.predicates}
        concluded = (atom.predicate for rule in self.rules for atom in rule.conclusions)
        self.helpers = {predicate for predicate in concluded if predicate not in stated and not is_graph(predicate)}
        self.lists_elements = any(atom.predicate == ELEMENT for rule in self.rules for atom in rule.premises)

    @property
    def invents(self) -> bool:
        return any(rule.chosen for rule in self.rules)

    @cached_property
    def is_weakly_acyclic(self) -> bool:
        """Every chase then ends."""
        listed = [Rule([], [a], [Atom(ELEMENT, (v,))]) for r in self.rules for a in r.conclusions for v in r.chosen]
        return is_weakly_acyclic(self.rules + [rule for rule in listed if not rule.unbound_variables])


def _functions(rule: Rule) -> list[Symbol]:
    return [t.function for atom in rule.conclusions for t in subterms(atom.arguments) if isinstance(t, Application)]


def _confined(rule: Rule) -> Rule:
    bound = variables_of([*filter(is_table, rule.guards), *(a for a in rule.premises if a.predicate != EQUALITY)])
    return rule.changed(premises=rule.premises + [Atom(ELEMENT, (v,)) for v in rule.variables if v not in bound])


def _by_functions(rules: list[Rule]) -> Iterator[list[Rule]]:
    """The groups that the functions of their conclusions link."""
    links: dict[Rule | Symbol, list[Rule | Symbol]] = {rule: [*_functions(rule)] for rule in rules}
    for rule in rules:
        for function in _functions(rule):
            links.setdefault(function, []).append(rule)
    return ([node for node in component if isinstance(node, Rule)] for component in strong_components(links))


def _existential(group: list[Rule], bound: list[Symbol]) -> list[Rule] | None:
    """The one rule that says what the group does, if its functions only say that something exists."""
    first, heads = group[0], [rule.conclusions[0] for rule in group]
    terms = dict.fromkeys(a for atom in heads for a in atom.arguments if isinstance(a, Application))
    body = {*first.guards, *first.premises}
    if any({*rule.guards, *rule.premises} != body for rule in group) or EQUALITY in (h.predicate for h in heads):
        return None
    frontier = variables_of(heads).keys()
    if len({term.function for term in terms}) < len(terms) or any(term.function in bound for term in terms):
        return None
    if any(set(term.arguments) != frontier for term in terms):  # it is the same for several matches of the body
        return None
    chosen: dict[Term, Term] = {term: f"Some'{number}" for number, term in enumerate(terms)}
    conclusions = [Atom(atom.predicate, tuple([chosen.get(a, a) for a in atom.arguments])) for atom in heads]
    return [first.changed(conclusions=conclusions, chosen=tuple(chosen.values()), members=group)]


def _with_graphs(rule: Rule, signature: Signature) -> Iterator[Rule]:
    (head,), terms = rule.conclusions, Body("Made")
    for term, value in (head.arguments, head.arguments[::-1]) if head.predicate == EQUALITY else ():
        if isinstance(term, Application):
            head = Atom(graph_of(term.function), (*term.arguments, value))
            break
    head = Atom(head.predicate, terms.flat(head.arguments))
    for count, atom in enumerate(terms.atoms):  # each join is on all arguments, never on a value that many share
        later = variables_of([*terms.atoms[count:], head])
        known = tuple([variable for variable in variables_of([*rule.guards, *rule.premises]) if variable in later])
        so_far = Atom(signature.fresh_symbol("sP", len(known)), known)
        yield rule.changed(conclusions=[so_far])
        yield rule.helper([], [so_far], [atom]).changed(chosen=atom.arguments[-1:])
        rule = rule.helper([], [so_far, atom], [])
    yield rule.changed(conclusions=[head])


def _key(graph: Symbol) -> Rule:
    arguments = numbered_variables(graph.arity - 1)
    return Rule([], [Atom(graph, (*arguments, value)) for value in "YZ"], [equation("Y", "Z")])
