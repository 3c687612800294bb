"""Judging derivations with Z3, one step at a time."""

from oracles import z3_has_model

from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Iff, Implies, Not, OneOf, Or, each_row
from dbd.logic.terms import EQUALITY, Application
from dbd.logic.traversal import Vocabulary, children, free_variables, substitute, with_children

CONNECTIVES = {And: "&", Or: "|", Implies: "=>", Iff: "<=>", Not: "~", Forall: "!", Exists: "?"}


def term_tree(term, names):
    if isinstance(term, Application):
        return term.function.name, *(term_tree(argument, names) for argument in term.arguments)
    return term if isinstance(term, str) else names.spelling(term)


def tree_of(formula, names):
    """The formula as the plain tuples that the oracles read."""
    if isinstance(formula, (Atom, OneOf, Distinct)):
        terms = [term_tree(term, names) for term in formula.arguments]
        if isinstance(formula, Distinct):
            return "$distinct", terms
        if isinstance(formula, OneOf):
            rows = [map(names.spelling, row) for row in each_row(formula.rows, len(terms))]
            return "|", [("&", [("=", *pair) for pair in zip(terms, row, strict=True)]) for row in rows]
        return ("=", *terms) if formula.predicate == EQUALITY else ("atom", formula.predicate.name, terms)
    connective, parts = CONNECTIVES[type(formula)], [tree_of(part, names) for part in children(formula)]
    if isinstance(formula, (And, Or)):
        return connective, parts
    return (connective, formula.variables, *parts) if connective in "!?" else (connective, *parts)


def _skolemised(formula, variable, term):
    if isinstance(formula, Exists) and variable in formula.variables:
        assert set(getattr(term, "arguments", ())) == set(free_variables(formula))
        others = tuple(other for other in formula.variables if other != variable)
        body = substitute(formula.body, {variable: term})
        return Exists(others, body) if others else body
    assert not isinstance(formula, (Iff, Implies)) or variable not in str(formula).split("'")
    return with_children(formula, [_skolemised(part, variable, term) for part in children(formula)])


def check_steps(last, names, axioms=()):
    """Fail if Z3 finds a step of the derivation wrong; return how many it proved right.

    A "theory" step must follow from `axioms`, which are trees, and the definitions.
    """
    steps = list(last.ancestry())
    definitions = [tree_of(step.formula, names) for step in steps if step.status == "definition"]
    proved = 0
    for step in steps:
        assert not free_variables(step.formula)
        if step.status == "esa":
            (parent,), (variable, term) = step.parents, step.skolem
            vocabulary = Vocabulary([parent.formula])
            assert getattr(term, "function", term) not in {*vocabulary.functions, *vocabulary.constants}
            assert step.formula == _skolemised(parent.formula, variable, term) != parent.formula
        elif step.status == "thm":
            premises = [tree_of(parent.formula, names) for parent in step.parents]
            if step.rule == "theory":
                premises = [*axioms, *definitions]
            has_countermodel = z3_has_model([*premises, ("~", tree_of(step.formula, names))], 300)
            assert not has_countermodel, (step.rule, step.formula, premises)
            proved += has_countermodel is False
    return proved
