"""Feedback templates: how one new term could lead to a new fact about the old ones.

A template stands for all its ground instances in which `alpha` is a one-step extension of a bounding set. Each
argument of its atoms is either `alpha` or in that set, and which of the two is decided when the template is made,
so no constraints need be carried.

Source: Givan and McAllester, New Results on Local Inference Relations (1992), section 6.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import chain, combinations

from dbd.engines.local.rules import Rule
from dbd.engines.local.unification import unify
from dbd.logic.formulas import Atom
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import (
    Application,
    Substitution,
    Symbol,
    Term,
    numbered_variables,
    substitute_terms,
    subterms,
    term_variables,
)


class Template(NamedTuple):
    """`known` (Sigma) and `pending` (Gamma) give `conclusion`. Each atom of `pending` has `alpha`, and none of `known`.

    The bounding set holds the terms of `bound`, among them the arguments of `alpha`.
    """

    known: tuple[Atom, ...]
    pending: tuple[Atom, ...]
    conclusion: Atom
    alpha: Term
    bound: tuple[Term, ...]

    def shape(self, atom: Atom) -> tuple[Symbol, tuple[bool, ...]]:
        """The predicate, and which arguments are `alpha`."""
        return atom.predicate, tuple([term == self.alpha for term in atom.arguments])

    def substituted(self, substitution: Substitution) -> Template:
        def atoms(atoms: tuple[Atom, ...]) -> tuple[Atom, ...]:
            return tuple([Atom(atom.predicate, substitute_terms(atom.arguments, substitution)) for atom in atoms])

        alpha, *bound = substitute_terms((self.alpha, *self.bound), substitution)
        known = tuple(dict.fromkeys(atoms(self.known)))
        return Template(known, atoms(self.pending), atoms((self.conclusion,))[0], alpha, tuple(dict.fromkeys(bound)))

    def renamed(self, stem: str) -> Template:
        variables = term_variables((self.alpha, *self.bound))
        return self.substituted(dict(zip(variables, numbered_variables(len(variables), stem), strict=True)))

    def has_instances(self, fixed: Container[Term]) -> bool:
        """Whether `alpha` can lie outside a bounding set that also holds the `fixed` terms."""
        return self.alpha not in fixed and self.alpha not in subterms(self.bound)


def rule_cases(rule: Rule, fixed: Container[Term]) -> Iterator[Template | None]:
    """For each choice of the rule's arguments that are to be `alpha`, the rule as a template; None if it cannot be."""
    terms = list(dict.fromkeys(rule.terms))
    inner = set(subterms(tuple([part for term in terms if isinstance(term, Application) for part in term.arguments])))
    outermost = [term for term in terms if term not in inner and term not in fixed]
    for chosen in chain.from_iterable(combinations(outermost, size + 1) for size in range(len(outermost))):
        unifier = unify((chosen[0], term) for term in chosen[1:])
        if unifier is None:
            yield None
            continue
        pending = tuple([atom for atom in rule.body if any(term in chosen for term in atom.arguments)])
        known = tuple([atom for atom in rule.body if atom not in pending])
        bound = [term for term in terms if term not in chosen]
        bound += [part for term in chosen if isinstance(term, Application) for part in term.arguments]
        case = Template(known, pending, rule.head, chosen[0], tuple(bound)).substituted(unifier)
        yield case.renamed("Y") if case.has_instances(fixed) else None


def backchain(template: Template, position: int, case: Template, fixed: Container[Term]) -> Template | None:
    """Replace a pending atom by the premises of a rule's case, which shares no variable with the template."""
    selected = template.pending[position]
    unifier = unify([(template.alpha, case.alpha), *zip(selected.arguments, case.conclusion.arguments, strict=True)])
    if unifier is None:
        return None
    pending = (*template.pending[:position], *template.pending[position + 1 :], *case.pending)
    merged = template._replace(known=template.known + case.known, pending=pending, bound=template.bound + case.bound)
    result = merged.substituted(unifier)
    return result.renamed("X") if result.has_instances(fixed) else None
