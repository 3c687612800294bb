"""The least fixpoint of recursive rules, computed on the datalog engine.

It is the same table in every model if all else that the rules mention is complete, their constants are known to
differ, and no rule can apply to an unnamed element. Anything less is refused.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Mapping
from itertools import filterfalse

from dbd.analysis.assumptions.predicates import NAMES_ADVICE
from dbd.analysis.assumptions.rules import Rule, alternatives, refusal
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.task import Task
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.goals import Argument, Goal
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, TRUE, And, Atom, Exists, Formula, OneOf, conjoin
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.sentences import sentences_of
from dbd.logic.signature import Signature
from dbd.logic.terms import Application, Symbol, numbered_variables, term_variables
from dbd.logic.traversal import Vocabulary, free_variables, quantify

_OPEN_QUESTION = Exists(("X",), OneOf(("X",), array("i")))  # a sentence whose truth the analysis does not see


def least_fixpoint(
    base: Problem, rules: list[Rule], facts: Mapping[Symbol, list[Facts]], deadline: Deadline
) -> dict[Symbol, Formula]:
    """For each predicate of `facts`, when it holds of X0, X1, ... The rules are for these predicates."""
    theory = _theory_without(base, facts, deadline)
    sources = {predicate: growing_source(predicate.arity) for predicate in facts}
    fixpoint = Fixpoint(theory.database.planner)
    for predicate in facts:  # to the analysis of guards it is a table, as it will turn out to be
        variables = numbered_variables(predicate.arity)
        theory.program.define(predicate, variables, OneOf(variables, array("i")) if variables else _OPEN_QUESTION)
    # A transitive predicate grows by single `steps`, which are what its facts and its other rules give.
    steps = {rule.head.predicate: growing_source(2) for rule in rules if is_transitivity(rule)}
    for predicate, step in steps.items():
        path = sources[predicate]
        fixpoint.add_rule([(path.relation, ("X", "Y"))], [Goal(step, ("X", "Y"))])
        fixpoint.add_rule([(path.relation, ("X", "Z"))], [Goal(path, ("X", "Y")), Goal(step, ("Y", "Z"))])
    targets = sources | steps
    for rule in filterfalse(is_transitivity, rules):
        _check_complete(rule, theory, facts, base.signature)
        taken = {*free_variables(rule.body), *free_variables(rule.head)}
        for parts in alternatives(negation_normal_form(rule.body), taken, facts, rule):
            _check_guarded(rule, parts, theory)
            recursive = [part for part in parts if isinstance(part, Atom) and part.predicate in facts]
            goals = theory.database.translator.goals(conjoin(part for part in parts if part not in recursive))
            goals += [Goal(sources[atom.predicate], _flat(atom, rule)) for atom in recursive]
            fixpoint.add_rule([(targets[rule.head.predicate].relation, _flat(rule.head, rule))], goals)
    for predicate, blocks in facts.items():
        for block in blocks:
            if not theory.domain.are_names(block.rows):
                at = next(at for at, constant in enumerate(block.rows) if not theory.is_name(constant))
                cause = _unknown(base.signature, block.rows[at])
                raise refusal(predicate, block.origin(at // predicate.arity), cause)
            targets[predicate].relation.add_rows(block.rows)
    fixpoint.run()
    tables: dict[Symbol, Formula] = dict.fromkeys(facts, FALSE)
    for predicate, source in sources.items():
        if source.relation:
            variables = numbered_variables(predicate.arity)
            tables[predicate] = OneOf(variables, source.relation.rows()) if variables else TRUE
    return tables


def is_transitivity(rule: Rule) -> bool:
    body, variables = negation_normal_form(rule.body), free_variables(rule.head)
    if isinstance(body, Exists) and not set(body.variables).intersection(variables):
        body = body.body
    middles = [variable for variable in free_variables(body) if variable not in variables]
    if not isinstance(body, And) or rule.head.arguments != variables or (len(variables), len(middles)) != (2, 1):
        return False
    halves = (variables[0], middles[0]), (middles[0], variables[1])
    return set(body.parts) == {Atom(rule.head.predicate, half) for half in halves}


def _theory_without(base: Problem, recursive: Container[Symbol], deadline: Deadline) -> CompleteTheory:
    lower = Problem(base.signature)
    for sentence in sentences_of(base):
        source = sentence.source
        if not any(predicate in recursive for predicate in sentence.vocabulary.predicates):
            if isinstance(source, Facts):
                lower.facts.append(source)
            else:
                lower.axioms.append(Statement(source.name, source.role, sentence.formula))
    return Task(lower, deadline).splits.stated.theory


def _check_complete(rule: Rule, theory: CompleteTheory, recursive: Container[Symbol], signature: Signature) -> None:
    vocabulary = Vocabulary([rule.head, rule.body])
    constants = [*vocabulary.constants, *(c for t in vocabulary.tables if not theory.domain.names_all for c in t.rows)]
    causes = [_unknown(signature, constant) for constant in constants if not theory.is_name(constant)]
    causes += [f"the function {f.name} is not a table" for f in vocabulary.functions if f not in theory.function_tables]
    advice = "give it with --table or name it in --complete" + ("" if theory.domain.names_all else f"; {NAMES_ADVICE}")
    causes += [
        f"it rests on {predicate.name}, which is not a complete table over distinct names; {advice}"
        for predicate in vocabulary.predicates
        if predicate not in recursive and not theory.is_complete_for(predicate)
    ]
    if causes:
        raise refusal(rule.head.predicate, rule.statement, causes[0])


def _check_guarded(rule: Rule, parts: list[Formula], theory: CompleteTheory) -> None:
    if theory.closed:
        return
    body, head = conjoin(parts), term_variables(rule.head.arguments)
    guards = theory.program.guards(quantify(Exists, [v for v in free_variables(body) if v not in head], body))
    if guards.rank or not guards.confines(head, True):
        loose = next((variable for variable in head if not guards.confines([variable], True)), "a variable")
        cause = f"{loose} ranges over unnamed elements; confine it to a table in the body, or give --closed-domain"
        raise refusal(rule.head.predicate, rule.statement, cause)


def _flat(atom: Atom, rule: Rule) -> tuple[Argument, ...]:
    arguments = tuple([argument for argument in atom.arguments if not isinstance(argument, Application)])
    if len(arguments) < len(atom.arguments):
        raise refusal(
            rule.head.predicate, rule.statement, f"an argument of {atom.predicate.name} is a function's value"
        )
    return arguments


def _unknown(signature: Signature, constant: int) -> str:
    return f"{signature.names.spelling(constant)} may be equal to another constant; {NAMES_ADVICE}"
