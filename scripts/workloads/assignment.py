"""Keys, injections and counting."""

from __future__ import annotations

from itertools import combinations, permutations, product
from math import isqrt
from random import Random

from workloads.workload import Workload, column, numbered, pairs, shuffled


def sudoku(order: int, random: Random) -> Workload:
    """Rows, columns and boxes are all units in one table. Three fifths of a solution are given."""
    puzzle, side = Workload("Satisfiable"), isqrt(order)
    places, digits = list(product(range(side**2), repeat=2)), shuffled(numbered("d", side**2), random)
    units = [(f"x{r}_{c}", unit) for r, c in places for unit in (f"r{r}", f"c{c}", f"b{r // side}_{c // side}")]
    puzzle.table("part", units)
    puzzle.table("digit", column(sorted(digits)))
    given = random.sample(places, 3 * len(places) // 5)
    puzzle.table("given", [(f"x{r}_{c}", digits[(r * side + r // side + c) % side**2]) for r, c in given])
    puzzle.say("![X,U]: (part(X,U) => ?[D]: (digit(D) & has(X,D)))", "1 { has(X,D) : digit(D) } 1 :- part(X,_).")
    puzzle.say("![X,D,E]: ((has(X,D) & has(X,E)) => D = E)")
    puzzle.say("![X,D]: (given(X,D) => has(X,D))", ":- given(X,D), not has(X,D).")
    puzzle.say(
        "![X,Y,U,D]: ((part(X,U) & part(Y,U) & X != Y & has(X,D)) => ~has(Y,D))",
        ":- part(_,U), digit(D), not 1 { has(X,D) : part(X,U) } 1.",
    )
    return puzzle


def exams(count: int, random: Random) -> Workload:
    """A function gives each exam a period, and nothing closes the domain. A timetable is planted."""
    table, names, periods = Workload("Satisfiable"), numbered("e", count), numbered("p", 12)
    planted = {exam: random.choice(periods) for exam in names}
    table.table("exam", column(names))
    table.table("period", column(periods))
    table.table("clash", [(a, b) for a, b in pairs(names, 10 * count, random) if planted[a] != planted[b]])
    table.table("barred", [(e, p) for e in names for p in random.sample(periods, 3) if p != planted[e]])
    table.say("![E]: (exam(E) => period(slot(E)))", "1 { slot(E,P) : period(P), not barred(E,P) } 1 :- exam(E).")
    table.say("![E]: ~barred(E,slot(E))")
    table.say("![E,F]: (clash(E,F) => slot(E) != slot(F))", ":- clash(E,F), slot(E,P), slot(F,P).")
    return table


def crowded_hotel(count: int, random: Random) -> Workload:
    """Each guest needs a room of their own. Nine of them accept only the same eight rooms."""
    hotel, guests, rooms = Workload("Unsatisfiable"), numbered("g", count), numbered("r", 2 * count)
    fussy, best = set(random.sample(guests, 9)), random.sample(rooms, 8)
    hotel.table("guest", column(guests))
    hotel.table("accepts", [(g, r) for g in guests for r in (best if g in fussy else random.sample(rooms, 8))])
    hotel.say("![G]: (guest(G) => ?[R]: (accepts(G,R) & gets(G,R)))", "1 { gets(G,R) : accepts(G,R) } 1 :- guest(G).")
    hotel.say("~gets(G,R) | G = H | ~gets(H,R)", ":- accepts(_,R), 2 { gets(G,R) }.", language="cnf")
    return hotel


def isomorphism(count: int, random: Random) -> Workload:
    """Map a graph onto a renamed copy."""
    graphs, left, right = Workload("Satisfiable"), numbered("a", count), numbered("b", count)
    image = dict(zip(left, shuffled(right, random), strict=True))
    edges = [edge for pair in pairs(left, 3 * count, random) for edge in (pair, pair[::-1])]
    graphs.table("left", column(left))
    graphs.table("right", column(right))
    graphs.table("e", edges)
    graphs.table("f", sorted((image[a], image[b]) for a, b in edges))
    graphs.say("![X]: (left(X) => ?[A]: (right(A) & map(X,A)))", "1 { map(X,A) : right(A) } 1 :- left(X).")
    graphs.say("![X,A,B]: ((map(X,A) & map(X,B)) => A = B)")
    graphs.say("![X,Y,A]: ((map(X,A) & map(Y,A)) => X = Y)", ":- right(A), not 1 { map(X,A) } 1.")
    graphs.say(
        "![X,Y,A,B]: ((map(X,A) & map(Y,B) & e(X,Y)) => f(A,B))",
        "near(Y,A) :- map(Y,B), f(A,B). :- map(X,A), e(X,Y), not near(Y,A).",
    )
    return graphs


def dominoes(side: int, random: Random) -> Workload:
    """Cover a board from which some dominoes of one tiling were cut."""
    board, side = Workload("Satisfiable"), side - side % 2
    kept = [(r, c) for r in range(side) for c in range(0, side, 2) if not r or random.random() < 0.9]
    squares = {(r, c + half) for r, c in kept for half in (0, 1)}
    pieces = [(s, t) for s in sorted(squares) for t in ((s[0] + 1, s[1]), (s[0], s[1] + 1)) if t in squares]
    board.table("square", [(f"s{r}_{c}",) for r, c in sorted(squares)])
    board.table(
        "covers", [(f"d{i}", f"s{r}_{c}") for i, piece in enumerate(shuffled(pieces, random)) for r, c in piece]
    )
    board.say("![S]: (square(S) => ?[D]: (covers(D,S) & laid(D)))", "1 { laid(D) : covers(D,S) } 1 :- square(S).")
    board.say("![D,E]: ((laid(D) & laid(E) & ?[S]: (covers(D,S) & covers(E,S))) => D = E)")
    return board


def desks(count: int, random: Random) -> Workload:
    """No desk is shared on a day. A helper predicate says who uses one, and a table who differs."""
    office, people, days = Workload("Satisfiable"), numbered("p", count), numbered("t", 5)
    seats = numbered("k", count)
    office.table("present", list(product(people, days)))
    office.table(
        "likes", [(p, k) for p, own in zip(people, seats, strict=True) for k in sorted({own, *random.sample(seats, 4)})]
    )
    office.table("other", list(permutations(people, 2)))
    office.say(
        "![P,T]: (present(P,T) => ?[K]: (likes(P,K) & books(P,T,K)))",
        "1 { books(P,T,K) : likes(P,K) } 1 :- present(P,T).",
    )
    office.say("![P,T,K]: (books(P,T,K) => uses(K,T,P))")
    office.say(
        "![P,Q,T,K]: ~(uses(K,T,P) & other(P,Q) & uses(K,T,Q))", ":- present(_,T), likes(_,K), 2 { books(P,T,K) }."
    )
    return office


def rooks(order: int, random: Random) -> Workload:
    """An injective function on a closed domain avoids the forbidden squares. A placement is planted."""
    board, lines = Workload("Satisfiable"), numbered("i", order)
    planted = set(zip(lines, shuffled(lines, random), strict=True))
    board.close_domain(lines)
    board.tell_clingo("line", column(lines))
    board.table("bad", [square for square in product(lines, lines) if square not in planted and random.random() < 0.9])
    board.say("~bad(R,file(R))", "1 { file(R,C) : line(C), not bad(R,C) } 1 :- line(R).", language="cnf")
    board.say("file(R) != file(S) | R = S", ":- line(C), not 1 { file(R,C) } 1.", language="cnf")
    return board


def transmitters(count: int, random: Random) -> Workload:
    """Nine channels, and somewhere ten masts that all disturb each other."""
    network, masts = Workload("Unsatisfiable"), numbered("m", count)
    disturbs = {*pairs(masts, 4 * count, random), *combinations(random.sample(masts, 10), 2)}
    network.table("mast", column(masts))
    network.table("channel", column(numbered("c", 9)))
    network.table("disturbs", sorted(disturbs))
    network.say("![M]: (~mast(M) | ?[C]: (on(C,M) & channel(C)))", "1 { on(C,M) : channel(C) } 1 :- mast(M).")
    network.say("![M,N,C,D]: ((on(C,M) & on(D,N) & disturbs(M,N)) => C != D)", ":- disturbs(M,N), on(C,M), on(C,N).")
    return network
