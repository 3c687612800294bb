"""Orders and reachability over predicates that the search decides."""

from __future__ import annotations

from itertools import combinations, pairwise
from random import Random

from workloads.workload import Workload, column, numbered, pairs, shuffled


def workshop(count: int, random: Random) -> Workload:
    """Tasks of one job go in order, and tasks on one machine one after the other."""
    shop, tasks = Workload("Satisfiable"), numbered("t", count)
    machine = {task: random.randrange(1 + count // 10) for task in tasks}
    order = shuffled(tasks, random)
    shop.table("then", [pair for i, pair in enumerate(pairwise(order)) if i % 10 != 9])
    shop.table("rivals", [(a, b) for a, b in combinations(tasks, 2) if machine[a] == machine[b]])
    shop.say("![A,B]: (then(A,B) => before(A,B))", "first(A,B) :- then(A,B).")
    shop.say("![A,B]: (rivals(A,B) => (before(A,B) | before(B,A)))", "1 { first(A,B); first(B,A) } 1 :- rivals(A,B).")
    shop.say("![A,B,C]: ((before(A,B) & before(B,C)) => before(A,C))", "#edge (A,B) : first(A,B).")
    shop.say("![A]: ~before(A,A)")
    return shop


def round_trip(count: int, random: Random) -> Workload:
    """A Hamiltonian cycle: each town has one successor, and no loop avoids the first town. One is planted."""
    trip, towns = Workload("Satisfiable"), numbered("n", count)
    cycle = shuffled(towns, random)
    roads = {
        *pairwise([*cycle, cycle[0]]),
        *(pair[:: random.choice([1, -1])] for pair in pairs(towns, 4 * count, random)),
    }
    trip.table("town", column(towns))
    trip.table("road", sorted(roads))
    trip.say("![X]: (town(X) => ?[Y]: (road(X,Y) & go(X,Y)))", "1 { go(X,Y) : road(X,Y) } 1 :- town(X).")
    trip.say("![X,Y,Z]: ((go(X,Z) & go(Y,Z)) => X = Y)", ":- town(Y), not 1 { go(X,Y) } 1.")
    trip.say('![X,Y]: ((go(X,Y) & Y != "n0") => leads(X,Y))', 'seen(Y) :- go("n0",Y).')
    trip.say("![X,Y,Z]: ((leads(X,Y) & leads(Y,Z)) => leads(X,Z))", "seen(Y) :- seen(X), go(X,Y).")
    trip.say("![X]: ~leads(X,X)", ":- town(X), not seen(X).")
    return trip


def ranking(count: int, random: Random) -> Workload:
    """A total order in which some items lie between others. One is planted."""
    order, items = Workload("Satisfiable"), numbered("i", count)
    planted = shuffled(items, random)
    order.table("item", column(items))
    order.table("between", [[planted[i] for i in sorted(random.sample(range(count), 3))] for _ in items])
    order.say(
        "![X,Y]: ((item(X) & item(Y) & X != Y) => (less(X,Y) | less(Y,X)))",
        "1 { less(X,Y); less(Y,X) } 1 :- item(X), item(Y), X < Y.",
    )
    order.say("![X,Y]: (less(X,Y) => ~less(Y,X))", "#edge (X,Y) : less(X,Y).")
    order.say("![X,Y,Z]: ((item(X) & item(Y) & item(Z) & less(X,Y) & less(Y,Z)) => less(X,Z))")
    order.say(
        "![X,Y,Z]: (between(X,Y,Z) => (less(X,Y) <=> less(Y,Z)))",
        ":- between(X,Y,Z), less(X,Y), less(Z,Y). :- between(X,Y,Z), less(Y,X), less(Y,Z).",
    )
    return order


def segregation(count: int, random: Random) -> Workload:
    """Each host opens one of its links, and no exposed host may reach a secret one. Even and odd can keep apart."""
    network, hosts = Workload("Satisfiable"), numbered("h", count)
    links = {(a, b) for i, a in enumerate(hosts) for b in (random.choice(hosts[i % 2 :: 2]), *random.sample(hosts, 2))}
    network.table("host", column(hosts))
    network.table("link", sorted(links))
    network.table("exposed", column(hosts[::20]))
    network.table("secret", column(hosts[1::4]))
    network.say("![X]: (host(X) => ?[Y]: (link(X,Y) & open(X,Y)))", "1 { open(X,Y) : link(X,Y) } :- host(X).")
    network.say("![X,Y]: (open(X,Y) => reaches(X,Y))", "hit(Y) :- exposed(X), open(X,Y).")
    network.say("![X,Y,Z]: ((reaches(X,Y) & reaches(Y,Z)) => reaches(X,Z))", "hit(Y) :- hit(X), open(X,Y).")
    network.say("![X,Y]: ((exposed(X) & secret(Y)) => ~reaches(X,Y))", ":- secret(Y), hit(Y).")
    return network


def hierarchy(count: int, random: Random) -> Workload:
    """Everyone but the head picks a boss, and nobody is above themselves. A tree is planted."""
    firm, staff = Workload("Satisfiable"), shuffled(numbered("s", count), random)
    options = {(s, b) for i, s in enumerate(staff) if i for b in (random.choice(staff[:i]), *random.sample(staff, 2))}
    firm.table("managed", column(sorted(staff[1:])))
    firm.table("option", sorted(options))
    firm.say("![S]: (managed(S) => ?[B]: (option(S,B) & boss(B,S)))", "1 { boss(B,S) : option(S,B) } 1 :- managed(S).")
    firm.say("~boss(B,S) | above(B,S)", "#edge (B,S) : boss(B,S).", language="cnf")
    firm.say("above(A,S) | ~above(A,B) | ~boss(B,S)", language="cnf")
    firm.say("~?[S]: above(S,S)")
    return firm


def releases(count: int, random: Random) -> Workload:
    """A partial order, reflexive and antisymmetric, that meets one of each two wishes. One is planted."""
    plan, steps = Workload("Satisfiable"), numbered("r", count)
    wishes = pairs(shuffled(steps, random), 2 * count, random)
    plan.table("step", column(steps))
    plan.table(
        "wish",
        [(f"w{i}", *p) for i, pair in enumerate(wishes) for p in shuffled([pair, random.sample(steps, 2)], random)],
    )
    plan.say(
        "![W,A,B]: (wish(W,A,B) => ?[C,D]: (wish(W,C,D) & by(C,D)))", "1 { by(C,D) : wish(W,C,D) } :- wish(W,_,_)."
    )
    plan.say("![A]: (step(A) => by(A,A))")
    plan.say("![A,B]: ((by(A,B) & by(B,A)) => A = B)", "#edge (A,B) : by(A,B).")
    plan.say("![A,B,C]: (by(A,B) => (by(B,C) => by(A,C)))")
    return plan
