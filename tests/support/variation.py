"""Changing a problem: in ways that keep its status, by a near miss, or to make it smaller."""

from trees import Case, is_variable, subformulas


def _with_parts(formula, change):
    """The formula with `change` applied to each of its direct subformulas."""
    match formula:
        case ("~", body):
            return "~", change(body)
        case ("&" | "|" as connective, parts):
            return connective, list(map(change, parts))
        case ("!" | "?" as quantifier, variables, body):
            return quantifier, variables, change(body)
        case ("=>" | "<=>" as connective, left, right):
            return connective, change(left), change(right)
    return formula


def _everywhere(case, change):
    def visit(formula):
        return change(_with_parts(formula, visit))

    return Case(list(map(visit, case.axioms)), case.conjecture and visit(case.conjecture))


def shuffled(case, rng):
    def change(formula):
        if formula[0] in "&|":
            return formula[0], rng.sample(formula[1], len(formula[1]))
        return (formula[0], formula[2], formula[1]) if formula[0] in ("=", "<=>") and rng.random() < 0.5 else formula

    return _everywhere(Case(rng.sample(case.axioms, len(case.axioms)), case.conjecture), change)


def renamed(case, rng):
    """To the very words that the prover likes for its own symbols and variables."""
    stems = ["sK", "sP", "e", "sF"]
    words = {}

    def word(old):
        stem = rng.choice(["X", "Y", "S"]) if is_variable(old) else rng.choice(stems)
        new = words.setdefault(old, f"{stem}{sum(w.startswith(stem) for w in words.values())}")
        return f'"{new}"' if old.startswith('"') else new

    def term(old):
        return word(old) if isinstance(old, str) else (word(old[0]), *map(term, old[1:]))

    def change(formula):
        match formula:
            case ("atom", predicate, terms):
                return "atom", word(predicate), list(map(term, terms))
            case ("=", left, right):
                return "=", term(left), term(right)
            case ("$distinct", terms):
                return "$distinct", list(map(term, terms))
            case ("!" | "?" as quantifier, variables, body):
                return quantifier, list(map(word, variables)), body
        return formula

    return _everywhere(case, change)


def clausal(case, _):
    """With implications and equivalences written as conjunctions of disjunctions."""

    def change(formula):
        match formula:
            case ("=>", left, right):
                return "|", [("~", left), right]
            case ("<=>", left, right):
                return "&", [("|", [("~", left), right]), ("|", [left, ("~", right)])]
        return formula

    return _everywhere(case, change)


def padded(case, rng):
    """With tautologies, about its own symbols and about a new constant."""
    some = rng.choice(case.sentences)
    return Case([("|", [some, ("~", some)]), *case.axioms, ("=", "spare", "spare")], case.conjecture)


KEEP_STATUS = [shuffled, renamed, clausal, padded]


def near_miss(case, rng):
    """One axiom missing or negated, a name outside the closure, a predicate defined twice or by itself."""
    axioms, victim = list(case.axioms), rng.randrange(len(case.axioms))
    kind = rng.randrange(5)
    if kind == 0:
        del axioms[victim]
    elif kind == 1:
        axioms[victim] = "~", axioms[victim]
    elif kind == 2:
        axioms.append(("~", ("=", "stranger", rng.choice(["a", '"a"']))))
    else:
        swap = {"p0": "p1", "p1": "p2", "p2": "p1"}

        def change(formula):
            if formula[0] == "atom" and arities.get(swap.get(formula[1])) == len(formula[2]) and rng.random() < 0.6:
                return "atom", swap[formula[1]], formula[2]
            return formula

        arities = {f[1]: len(f[2]) for axiom in axioms for f in subformulas(axiom) if f[0] == "atom"}
        axioms[victim : victim + (kind == 3)] = _everywhere(Case([axioms[victim]]), change).axioms
    return Case(axioms, case.conjecture)


def _simpler(formula):
    match formula:
        case ("&" | "|" as connective, parts):
            yield from parts
            for i, part in enumerate(parts):
                yield connective, [*parts[:i], *parts[i + 1 :]]
                yield from ((connective, [*parts[:i], simpler, *parts[i + 1 :]]) for simpler in _simpler(part))
        case ("=>" | "<=>" as connective, left, right):
            yield from (left, right)
            yield from ((connective, simpler, right) for simpler in _simpler(left))
            yield from ((connective, left, simpler) for simpler in _simpler(right))
        case ("~", body) | ("!" | "?", _, body):
            yield from ((*formula[:-1], simpler) for simpler in _simpler(body))


def shrunk(case, fails):
    """A case that still fails, and in which no axiom or subformula can be dropped."""
    while True:
        options = [Case(case.axioms[:i] + case.axioms[i + 1 :], case.conjecture) for i in range(len(case.axioms))]
        for i, axiom in enumerate(case.axioms):
            options += [Case([*case.axioms[:i], s, *case.axioms[i + 1 :]], case.conjecture) for s in _simpler(axiom)]
        if case.conjecture:
            options += [Case(case.axioms, simpler) for simpler in (None, *_simpler(case.conjecture))]
        smaller = next(filter(fails, options), None)
        if smaller is None:
            return case
        case = smaller
