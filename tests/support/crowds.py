"""Seeded impossible problems whose proofs need a named rule: too few holes, too few colours, or sums that differ."""

import random
from itertools import combinations


def table(predicate, rows):
    variables = "XYZ"[: len(rows[0])]
    cases = (" & ".join(f'{v} = "{c}"' for v, c in zip(variables, row, strict=True)) for row in rows)
    body = " | ".join(f"({case})" for case in cases)
    return f"fof({predicate},axiom,![{','.join(variables)}]: ({predicate}({','.join(variables)}) <=> ({body}))).\n"


def names(prefix, count):
    return [(f"{prefix}{number}",) for number in range(count)]


def axioms(*formulas):
    return "".join(f"fof(a{number},axiom,{formula}).\n" for number, formula in enumerate(formulas))


def pigeons(seed):
    """More items than places among those that fit: by a relation, by a function, or on one day of a roster."""
    rng = random.Random(seed)
    count = rng.randint(8, 11)
    items, places = names("i", count + 1 + seed % 2), names("h", count)
    fits = [item + place for item in items for place in places if rng.random() < 0.9]
    text = table("item", items) + table("fits", fits)
    if seed % 3 == 0:
        return text + axioms(
            "![X]: (item(X) => ?[H]: (fits(X,H) & at(X,H)))", "![X,Y,H]: ((at(X,H) & at(Y,H)) => X = Y)"
        )
    if seed % 3 == 1:
        return text + axioms(
            "![X]: (item(X) => fits(X,home(X)))", "![X,Y]: ((item(X) & item(Y) & home(X) = home(Y)) => X = Y)"
        )
    rules = axioms(
        "![D,X]: ((day(D) & item(X)) => ?[H]: (fits(X,H) & works(H,D,X)))",
        "![H,D,X,Y]: (~works(H,D,X) | ~works(H,D,Y) | X = Y)",
    )
    return text + table("day", names("d", 3)) + rules


def _colouring(nodes, edges, colours, by_function):
    text = table("node", nodes) + table("edge", edges) + table("colour", names("c", colours))
    if by_function:
        return text + axioms("![X]: (node(X) => colour(paint(X)))", "![X,Y]: (edge(X,Y) => paint(X) != paint(Y))")
    return text + axioms(
        "![X]: (node(X) => ?[C]: (colour(C) & has(X,C)))", "![X,Y,C]: ~(edge(X,Y) & has(X,C) & has(Y,C))"
    )


def clique(seed):
    """A graph that hides a clique with a node more than there are colours."""
    rng = random.Random(seed)
    nodes, colours = names("v", 20), rng.randint(7, 9)
    hidden = set(rng.sample(nodes, colours + 1))
    edges = [a + b for a, b in combinations(nodes, 2) if {a, b} <= hidden or rng.random() < 0.15]
    return _colouring(nodes, edges, colours, seed % 2)


def wheels(seed):
    """An odd ring, joined to all of a clique. It needs a colour more than its largest clique has nodes."""
    rng = random.Random(seed)
    ring, hub = names("r", rng.choice([5, 7])), names("k", rng.randint(6, 8))
    edges = [a + b for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]
    edges += [a + b for a, b in combinations(hub, 2)] + [a + b for a in ring for b in hub]
    rng.shuffle(edges)
    return _colouring(ring + hub, edges, len(hub) + 2, seed % 2)


def sums(seed):
    """A function of the integers that grows too fast for its bound."""
    rng = random.Random(seed)
    step, start = rng.randint(2, 9), rng.randint(-9, 9)
    return f"""tff(t,type,f: $int > $int).
        tff(step,axiom,![X: $int]: $greatereq(f($sum(X,1)),$sum(f(X),{step}))).
        tff(start,axiom,f(0) = {start}).
        tff(goal,conjecture,$greater(f(2),{start + 2 * step - 1}))."""
