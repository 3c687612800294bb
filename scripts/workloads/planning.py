"""Long rules, steps in time, and choices of which few matter."""

from __future__ import annotations

from itertools import combinations, pairwise
from random import Random

from workloads.workload import Workload, column, numbered, pairs, shuffled


def features(count: int, random: Random) -> Workload:
    """A product line with defined helpers. A few features are ordered, and a configuration is planted."""
    line, names = Workload("Satisfiable"), numbered("f", count)
    planted = set(names[::2])
    offers = [(f, random.choice(names[2 * (i // 2) :: 2])) for i, f in enumerate(names)]
    offers += [(f, g) for f in names for g in random.sample(names, 2)]
    line.table("feature", column(names))
    line.table("offers", sorted(set(offers)))
    line.table("excludes", [pair for pair in pairs(names, count, random) if not planted.issuperset(pair)])
    line.table("ordered", column(names[:10:2]))
    line.say("![F]: (served(F) <=> ?[G]: (offers(F,G) & on(G)))", "served(F) :- offers(F,G), on(G).")
    line.say("![F]: (broken(F) <=> ?[G]: (excludes(F,G) & on(G)))", "broken(F) :- excludes(F,G), on(G).")
    line.say("![F]: (on(F) => (feature(F) & served(F) & ~broken(F)))", ":- on(F), not served(F). :- on(F), broken(F).")
    line.say("![F]: (ordered(F) => on(F))", "{ on(F) } :- feature(F). :- ordered(F), not on(F).")
    return line


def robots(count: int, random: Random) -> Workload:
    """Five robots move along roads, never meeting, to goals at the ends of planted walks."""
    fleet, places, times = Workload("Satisfiable"), numbered("v", count), numbered("t", 12)
    walks = list(zip(*(random.sample(places, 5) for _ in times), strict=True))
    roads = {*(step for walk in walks for step in pairwise(walk)), *((v, random.choice(places)) for v in places * 2)}
    fleet.table("road", sorted(roads))
    fleet.table("next", list(pairwise(times)))
    for number, walk in enumerate(walks):
        start, goal = (fleet.atom("at", (f"r{number}", times[end], walk[end])) for end in (0, -1))
        fleet.say(f"{start} & {goal}", f"{start}. :- not {goal}.")
    fleet.say(
        "![R,T,U,V]: ((at(R,T,V) & next(T,U)) => ?[W]: (road(V,W) & at(R,U,W)))",
        "1 { at(R,U,W) : road(V,W) } 1 :- at(R,T,V), next(T,U).",
    )
    fleet.say("![R,T,V,W]: ((at(R,T,V) & at(R,T,W)) => V = W)")
    fleet.say("![R,S,T,V]: ((at(R,T,V) & at(S,T,V)) => R = S)", ":- next(_,T), road(_,V), 2 { at(R,T,V) }.")
    return fleet


def layers(count: int, random: Random) -> Workload:
    """Each node is hot or cold, and no walk of four steps is all hot. Only the planted ones must be hot."""
    graph, tiers = Workload("Satisfiable"), [numbered(f"n{tier}_", count // 5) for tier in range(5)]
    graph.table("node", column(node for tier in tiers for node in tier))
    graph.table("arc", sorted({(a, random.choice(down)) for up, down in pairwise(tiers) for a in up * 12}))
    graph.table("needed", column(tiers[0][::2] + tiers[4][::2]))
    graph.table("twins", list(zip(tiers[1], tiers[3], strict=True)))
    graph.say("![X]: (node(X) => (hot(X) <~> cold(X)))", "{ hot(X) } :- node(X).")
    graph.say("![X]: (needed(X) => hot(X))", ":- needed(X), not hot(X).")
    graph.say("![X,Y]: (twins(X,Y) => ~(cold(X) & cold(Y)))", ":- twins(X,Y), not hot(X), not hot(Y).")
    graph.say(
        "![A,B,C,D,E]: ~(hot(A) & arc(A,B) & hot(B) & arc(B,C) & hot(C) & arc(C,D) & hot(D) & arc(D,E) & hot(E))",
        "run(1,A) :- hot(A). run(N+1,B) :- run(N,A), arc(A,B), hot(B), N < 5. :- run(5,_).",
    )
    return graph


def shift_register(steps: int, random: Random) -> Workload:
    """A defined step relation rotates eight bits or holds them. Two set bits stay two."""
    machine, states = Workload("Theorem", is_quoted=False), numbered("s", steps)
    moves = " & ".join(f"(b{(i + 1) % 8}(T) <=> ((go(S) & b{i}(S)) | (~go(S) & b{(i + 1) % 8}(S))))" for i in range(8))
    machine.say(
        f"![S,T]: (step(S,T) <=> ({moves}))",
        "{ go(S) } :- step(S,_). b((I+1)\\8,T) :- step(S,T), go(S), b(I,S). b(I,T) :- step(S,T), not go(S), b(I,S).",
    )
    machine.say(" & ".join(f"{'~' * (i not in (0, 3))}b{i}(s0)" for i in range(8)), "b(0,s0). b(3,s0).")
    machine.facts("step", shuffled(list(pairwise(states)), random))
    last = states[-1]
    machine.ask(f"~(b0({last}) & b1({last}))", f":- not b(0,{last}). :- not b(1,{last}).")
    return machine


def admissions(count: int, random: Random) -> Workload:
    """Stable matching by a function, with envy spelt out in one axiom."""
    market, pupils, schools = Workload("Satisfiable"), numbered("p", count), numbered("s", count)
    market.table("pupil", column(pupils))
    market.table("school", column(schools))
    market.table("wants", [(p, *pair) for p in pupils for pair in combinations(shuffled(schools, random), 2)])
    market.table("ranks", [(s, *pair) for s in schools for pair in combinations(shuffled(pupils, random), 2)])
    market.say("![P]: (pupil(P) => school(seat(P)))", "1 { seat(P,S) : school(S) } 1 :- pupil(P).")
    market.say("![P,Q]: ((pupil(P) & pupil(Q) & seat(P) = seat(Q)) => P = Q)", ":- school(S), not 1 { seat(P,S) } 1.")
    market.say(
        "![P,Q]: (wants(P,seat(Q),seat(P)) => ~ranks(seat(Q),P,Q))",
        "envies(P,S) :- seat(P,T), wants(P,S,T). likes(S,P) :- seat(Q,S), ranks(S,P,Q). :- envies(P,S), likes(S,P).",
    )
    return market
