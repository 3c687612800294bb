"""Recursive rules and definitions, derived equality, and existential rules."""

from __future__ import annotations

from itertools import pairwise
from random import Random

from workloads.workload import Workload, column, numbered, pairs, shuffled


def _downhill(names: list[str], each: int, random: Random) -> list[tuple[str, str]]:
    """An acyclic graph: each name but the first points to some of the hundred before it."""
    return sorted(
        {(a, names[random.randrange(max(0, i - 100), i)]) for i, a in enumerate(names) if i for _ in range(each)}
    )


def game(count: int, random: Random) -> Workload:
    """A position is won if some move leads to one that is not. Play always ends."""
    play, positions = Workload("Theorem"), numbered("p", count)
    moves, won = _downhill(positions, 2, random), set()
    for position, reply in sorted(moves, key=lambda move: int(move[0][1:])):
        if reply not in won:
            won.add(position)
    play.table("move", shuffled(moves, random))
    play.say("![X]: (won(X) <=> ?[Y]: (move(X,Y) & ~won(Y)))", "won(X) :- move(X,Y), not won(Y).")
    last = play.atom("won", positions[-1:])
    play.ask(*((last, f":- {last}.") if positions[-1] in won else (f"~{last}", f":- not {last}.")))
    return play


def assembly(count: int, random: Random) -> Workload:
    """A part is safe if it is not recalled and all its parts are safe. Only parts of another plant are recalled."""
    plant, own, other = Workload("Theorem"), numbered("a", count // 2), numbered("b", count // 2)
    plant.table("uses", shuffled(_downhill(own, 3, random) + _downhill(other, 3, random), random))
    plant.table("recalled", column(other[::50]))
    plant.table("sold", column(own[::3]))
    plant.say(
        "![P]: (safe(P) <=> (~recalled(P) & ![Q]: (uses(P,Q) => safe(Q))))",
        "unsafe(P) :- recalled(P). unsafe(P) :- uses(P,Q), unsafe(Q).",
    )
    plant.ask("![P]: (sold(P) => safe(P))", "bad :- sold(P), unsafe(P). :- not bad.")
    return plant


def gates(count: int, random: Random) -> Workload:
    """Two predicates define each other along the wires. No wire is both high and low."""
    circuit, wires = Workload("Theorem"), numbered("w", count)
    circuit.table("feeds", [pair[::-1] for pair in _downhill(wires, 2, random)])
    circuit.table("wire", column(wires))
    circuit.say("![G]: (high(G) <=> ?[W]: (feeds(W,G) & low(W)))", "high(G) :- feeds(W,G), low(W).")
    circuit.say(
        "![G]: (low(G) <=> (wire(G) & ![W]: (feeds(W,G) => high(W))))", "low(G) :- wire(G), high(W) : feeds(W,G)."
    )
    circuit.ask("~?[G]: (high(G) & low(G))", "bad :- high(G), low(G). :- not bad.")
    return circuit


def islands(count: int, random: Random) -> Workload:
    """Connection is symmetric and transitive. No ferry joins two connected towns."""
    sea, north, south = Workload("CounterSatisfiable"), numbered("n", count // 2), numbered("s", count // 2)
    sea.facts("road", shuffled(pairs(north, count, random) + pairs(south, count, random), random))
    sea.facts("ferry", [(random.choice(north), random.choice(south)) for _ in range(5)])
    sea.say("![X,Y]: (road(X,Y) => joined(X,Y))", "way(X,Y) :- road(X,Y). way(X,Y) :- road(Y,X).")
    sea.say("![X,Y]: (joined(X,Y) => joined(Y,X))", "joined(X,Y) :- ferry(X,_), way(X,Y).")
    sea.say("![X,Y,Z]: ((joined(X,Y) & joined(Y,Z)) => joined(X,Z))", "joined(X,Z) :- joined(X,Y), way(Y,Z).")
    sea.ask("?[X,Y]: (ferry(X,Y) & joined(X,Y))", ":- ferry(X,Y), joined(X,Y).")
    return sea


def aliases(count: int, random: Random) -> Workload:
    """An equivalence, said to be reflexive and Euclidean. A chain of aliases leads from the first to the last."""
    register, names = Workload("Theorem", is_quoted=False), shuffled(numbered("a", count), random)
    register.facts("alias", shuffled([pair[:: random.choice([1, -1])] for pair in pairwise(names)], random))
    register.say("one(X,X)", f"one({names[0]}).", language="cnf")
    register.say(
        "one(X,Y) | ~alias(X,Y)", "one(Y) :- one(X), alias(X,Y). one(Y) :- one(X), alias(Y,X).", language="cnf"
    )
    register.say("~one(X,Y) | ~one(X,Z) | one(Y,Z)", language="cnf")
    register.ask(f"one({names[0]},{names[-1]})", f":- one({names[-1]}).")
    return register


def unification(count: int, random: Random) -> Workload:
    """Two trees have the same root, so the same leaves."""
    terms = Workload("Theorem", is_quoted=False)
    for side, offset in ("left", 1), ("right", 2):
        terms.facts(
            side, shuffled([(f"{t}{i}", f"{t}{2 * i + offset}") for t in "xy" for i in range(count // 4)], random)
        )
        terms.say(
            f"![P,A,B]: (({side}(P,A) & {side}(P,B)) => A = B)", f"same(A,B) :- same(P,Q), {side}(P,A), {side}(Q,B)."
        )
    terms.say("x0 = y0", "same(x0,y0).")
    terms.ask(f"x{count // 4} = y{count // 4}", f":- same(x{count // 4},y{count // 4}).")
    return terms


def exchange(count: int, random: Random) -> Workload:
    """Each order has some customer, and a key makes them one for each address. Nobody is in two regions."""
    shop, orders = Workload("CounterSatisfiable"), numbered("o", count)
    address = {order: random.randrange(1 + count // 3) for order in orders}
    shop.facts("order", [(order, f"m{address[order]}", f"r{address[order] % 7}") for order in orders])
    shop.say(
        "![O,M,R]: (order(O,M,R) => ?[C]: (placed(C,O) & mail(C,M) & region(C,R)))",
        "placed(c(M),O) :- order(O,M,_). mail(c(M),M) :- order(_,M,_). region(c(M),R) :- order(_,M,R).",
    )
    shop.say("![C,D,M]: ((mail(C,M) & mail(D,M)) => C = D)")
    shop.ask('?[C]: (region(C,"r0") & region(C,"r1"))', ':- region(C,"r0"), region(C,"r1").')
    return shop


def ancestry(count: int, random: Random) -> Workload:
    """Every person has a parent who is a person, without end. No dog need be one."""
    tree, people, dogs = (
        Workload("CounterSatisfiable", is_quoted=False),
        numbered("p", count),
        numbered("d", count // 4),
    )
    tree.facts("parent", _downhill(people, 2, random) + _downhill(dogs, 1, random))
    tree.facts("dog", column(dogs))
    tree.facts("person", column(people[-3:]))
    tree.say("![X,Y]: ((person(X) & parent(X,Y)) => person(Y))", "person(Y) :- person(X), parent(X,Y).")
    tree.say("![X]: (person(X) => ?[Y]: (parent(X,Y) & person(Y)))", "parent(X,somebody) :- person(X).")
    tree.ask("?[X]: (dog(X) & person(X))", ":- dog(X), person(X).")
    return tree


def supply(count: int, random: Random) -> Workload:
    """Clauses with Skolem functions, two deep. The last item's maker has an auditor."""
    chain, items = Workload("Unsatisfiable", is_quoted=False), numbered("i", count)
    chain.facts("part", _downhill(items, 2, random))
    chain.facts("critical", column(items[-1:]))
    for clause, rule in (
        ("~part(X,Y) | ~critical(X) | critical(Y)", "critical(Y) :- part(X,Y), critical(X)."),
        ("~part(X,Y) | makes(maker(Y),Y)", "makes(maker(Y),Y) :- part(X,Y)."),
        ("~makes(M,X) | ~critical(X) | audits(auditor(M),M)", "audits(auditor(M),M) :- makes(M,X), critical(X)."),
        ("~audits(A,M) | ~makes(M,i0)", ":- audits(A,M), makes(M,i0)."),
    ):
        chain.say(clause, rule, language="cnf")
    return chain


def value_flow(count: int, random: Random) -> Workload:
    """Flow and aliasing in a program of separate functions. Nothing flows from one to another."""
    program, variables = Workload("CounterSatisfiable", is_quoted=False), numbered("v", count)
    functions = [variables[start : start + 60] for start in range(0, count - 3, 60)]
    program.facts("assign", [random.sample(own, 2) for own in functions for _ in own[::2]])
    program.facts("deref", [random.sample(own, 2) for own in functions for _ in own[::4]])
    program.facts("apart", [(v, "elsewhere") for v in variables])
    for head, body in (
        ("flow(X,Y)", "assign(X,Y)"),
        ("flow(X,X)", "assign(X,Y)"),
        ("flow(X,Y)", "flow(X,Z) & flow(Z,Y)"),
        ("flow(X,Y)", "assign(X,Z) & memory(Z,Y)"),
        ("memory(X,W)", "deref(Y,X) & value(Y,Z) & deref(Z,W)"),
        ("value(X,Y)", "flow(Z,X) & flow(Z,Y)"),
        ("value(X,Y)", "flow(Z,X) & memory(Z,W) & flow(W,Y)"),
    ):
        program.say(f"![W,X,Y,Z]: (({body}) => {head})", f"{head} :- {body.replace(' &', ',')}.")
    program.ask("?[X,Y,Z]: (value(X,Y) & flow(Y,Z) & apart(X,Z))", ":- value(X,Y), flow(Y,Z), apart(X,Z).")
    return program


def dependencies(count: int, random: Random) -> Workload:
    """A closure by transitivity, asked of every pair. No module is needed by one that it needs."""
    build, modules = Workload("CounterSatisfiable"), numbered("m", count)
    build.facts("imports", _downhill(modules, 3, random))
    build.say("![A,B]: (~needs(A,B) => ~imports(A,B))", "needs(A,B) :- imports(A,B).")
    build.say("![A,B,C]: ((needs(B,C) & ~needs(A,C)) => ~needs(A,B))", "needs(A,C) :- imports(A,B), needs(B,C).")
    build.ask("?[A,B]: (needs(A,B) & imports(B,A))", ":- needs(A,B), imports(B,A).")
    return build
