"""Two independent answers to "have these sentences a model?": enumeration, and Z3."""

from itertools import combinations, product

import z3
from trees import constants_of, is_variable, objects_differ


class UndecidedError(Exception):
    """Evaluation needs a cell of the structure that has no value yet."""


def value(term, cells, scope):
    if is_variable(term):
        return scope[term]
    cell = (term,) if isinstance(term, str) else (term[0], *(value(t, cells, scope) for t in term[1:]))
    if cell not in cells:
        raise UndecidedError(cell, False)
    return cells[cell]


def truth(formula, elements, cells, scope):
    match formula:
        case ("atom", predicate, terms):
            cell = (predicate, *(value(term, cells, scope) for term in terms))
            if cell not in cells:
                raise UndecidedError(cell, True)
            return cells[cell]
        case ("=", left, right):
            return value(left, cells, scope) == value(right, cells, scope)
        case ("$distinct", terms):
            return len({value(term, cells, scope) for term in terms}) == len(terms)
        case ("~", body):
            return not truth(body, elements, cells, scope)
        case ("&" | "|" as connective, parts):
            return (all if connective == "&" else any)(truth(part, elements, cells, scope) for part in parts)
        case ("!" | "?" as quantifier, variables, body):
            scopes = (
                scope | dict(zip(variables, row, strict=True)) for row in product(elements, repeat=len(variables))
            )
            return (all if quantifier == "!" else any)(truth(body, elements, cells, inner) for inner in scopes)
        case ("=>", left, right):
            return not truth(left, elements, cells, scope) or truth(right, elements, cells, scope)
        case ("<=>", left, right):
            return truth(left, elements, cells, scope) == truth(right, elements, cells, scope)


def _extends_to_model(obligations, start, elements, cells):
    for position in range(start, len(obligations)):
        try:
            if not truth(obligations[position][0], elements, cells, obligations[position][1]):
                return False
        except UndecidedError as undecided:
            cell, is_atom = undecided.args
            for choice in (False, True) if is_atom else elements:
                cells[cell] = choice
                if _extends_to_model(obligations, position, elements, cells):
                    return True
            del cells[cell]
            return False
    return True


def _namings(constants, size):
    """Every way to map the constants into the elements, up to a permutation of the elements."""
    for values in product(range(size), repeat=len(constants)):
        objects = [v for constant, v in zip(constants, values, strict=True) if constant.startswith('"')]
        if len(set(objects)) == len(objects) and all(
            v <= max(values[:i], default=-1) + 1 for i, v in enumerate(values)
        ):
            yield {(constant,): v for constant, v in zip(constants, values, strict=True)}


def has_model_up_to(sentences, largest):
    """Enumerate the structures of each size, cell by cell, abandoning one as soon as a sentence is false."""
    for size in range(1, largest + 1):
        obligations = []
        for sentence in sentences:
            variables, body = sentence[1:] if sentence[0] == "!" else ((), sentence)
            rows = product(range(size), repeat=len(variables))
            obligations += [(body, dict(zip(variables, row, strict=True))) for row in rows]
        namings = _namings(constants_of(sentences), size)
        if any(_extends_to_model(obligations, 0, range(size), cells) for cells in namings):
            return True
    return False


def _smt_term(term, symbols):
    if is_variable(term):
        return term
    head, *arguments = (term,) if isinstance(term, str) else term
    symbols[head] = len(arguments), "U"
    return f"(|{head}| {' '.join(_smt_term(t, symbols) for t in arguments)})" if arguments else f"|{head}|"


def _smt(formula, symbols):
    match formula:
        case ("atom", predicate, terms):
            text = _smt_term((predicate, *terms), symbols)
            symbols[predicate] = len(terms), "Bool"
            return text
        case ("=", left, right):
            return f"(= {_smt_term(left, symbols)} {_smt_term(right, symbols)})"
        case ("$distinct", terms):
            return _smt(("&", [("~", ("=", *pair)) for pair in combinations(terms, 2)]), symbols)
        case ("~", body):
            return f"(not {_smt(body, symbols)})"
        case ("&" | "|" as connective, parts):
            return f"({'and true' if connective == '&' else 'or false'} {' '.join(_smt(p, symbols) for p in parts)})"
        case ("!" | "?" as quantifier, variables, body):
            binder = f"{'forall' if quantifier == '!' else 'exists'} ({' '.join(f'({v} U)' for v in variables)})"
            return f"({binder} {_smt(body, symbols)})" if variables else _smt(body, symbols)
        case (connective, left, right):
            return f"({'=' if connective == '<=>' else '=>'} {_smt(left, symbols)} {_smt(right, symbols)})"


def z3_has_model(sentences, milliseconds=1000):
    """True, False, or None if Z3 cannot tell."""
    symbols = {}
    asserted = "".join(f"(assert {_smt(s, symbols)})" for s in [*sentences, objects_differ(sentences)])
    declared = "".join(f"(declare-fun |{name}| ({'U ' * arity}) {sort})" for name, (arity, sort) in symbols.items())
    solver = z3.SimpleSolver()
    solver.set("timeout", milliseconds)
    solver.from_string(f"(declare-sort U 0){declared}{asserted}")
    answer = solver.check()
    return None if answer == z3.unknown else answer == z3.sat
