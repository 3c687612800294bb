"""Formulas as plain tuples, so that the oracles share nothing with the prover, not even its reader.

A term is a word or `(function, argument, ...)`. A formula is `("atom", predicate, terms)`, `("=", s, t)`,
`("$distinct", terms)`, `("~", f)`, `("&", formulas)`, `("|", formulas)`, `("=>", f, g)`, `("<=>", f, g)`,
`("!", variables, f)` or `("?", variables, f)`.
"""

from dataclasses import dataclass


def is_variable(term):
    return isinstance(term, str) and term[0].isupper()


def show_term(term):
    return term if isinstance(term, str) else f"{term[0]}({','.join(map(show_term, term[1:]))})"


def show(formula):
    match formula:
        case ("atom", predicate, terms):
            return show_term((predicate, *terms)) if terms else predicate
        case ("=", left, right):
            return f"{show_term(left)} = {show_term(right)}"
        case ("$distinct", terms):
            return show_term(("$distinct", *terms))
        case ("~", body):
            return f"~ ({show(body)})"
        case ("&" | "|" as connective, parts):
            empty = "$true" if connective == "&" else "$false"
            return "(" + f" {connective} ".join(map(show, parts)) + ")" if parts else empty
        case ("!" | "?" as quantifier, variables, body):
            return f"({quantifier}[{','.join(variables)}]: ({show(body)}))" if variables else show(body)
        case (connective, left, right):
            return f"({show(left)} {connective} {show(right)})"


def subformulas(formula):
    yield formula
    match formula:
        case ("~", body) | ("!" | "?", _, body):
            yield from subformulas(body)
        case ("&" | "|", parts):
            for part in parts:
                yield from subformulas(part)
        case ("=>" | "<=>", left, right):
            yield from subformulas(left)
            yield from subformulas(right)


def constants_of(formulas):
    pending = []
    for formula in formulas:
        for part in subformulas(formula):
            match part:
                case ("atom", _, terms) | ("$distinct", terms):
                    pending += terms
                case ("=", left, right):
                    pending += [left, right]
    for term in pending:
        if not isinstance(term, str):
            pending += term[1:]
    return sorted({term for term in pending if isinstance(term, str) and not is_variable(term)})


def objects_differ(formulas):
    return "$distinct", [constant for constant in constants_of(formulas) if constant.startswith('"')]


@dataclass
class Case:
    axioms: list
    conjecture: tuple | None = None

    @property
    def sentences(self):
        """What is satisfiable exactly when the status is Satisfiable or CounterSatisfiable."""
        return self.axioms + ([("~", self.conjecture)] if self.conjecture else [])

    @property
    def premises(self):
        """What ContradictoryAxioms refutes. Distinct objects differ even if only the conjecture has them."""
        return [*self.axioms, objects_differ(self.sentences)]

    @property
    def text(self):
        lines = [f"fof(a{number}, axiom, {show(axiom)})." for number, axiom in enumerate(self.axioms)]
        if self.conjecture:
            lines.append(f"fof(goal, conjecture, {show(self.conjecture)}).")
        return "\n".join(lines) + "\n"
