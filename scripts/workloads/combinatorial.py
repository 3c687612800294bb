"""Colouring, Latin squares and reachability."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise, product
from random import Random

from workloads.workload import Workload, column, numbered


def colouring(count: int, random: Random, is_possible: bool) -> Workload:
    """A sparse graph with a planted 3-colouring. A wheel with five spokes makes it impossible."""
    graph = Workload("Satisfiable" if is_possible else "Unsatisfiable")
    nodes, colours = numbered("v", count), ["red", "green", "blue"]
    planted = {node: random.randrange(3) for node in nodes}
    allowed_edges = count**2 - sum(size**2 for size in Counter(planted.values()).values())
    edges: set[tuple[str, str]] = set()
    while len(edges) < min(3 * count // 2, allowed_edges):
        one, other = random.sample(nodes, 2)
        if planted[one] != planted[other]:
            edges.add((one, other))
    if not is_possible:
        hub, *rim = random.sample(nodes, 6)
        edges |= {(hub, node) for node in rim} | set(pairwise([*rim, rim[0]]))
    graph.close_domain(nodes + colours)
    graph.table("node", column(nodes))
    graph.table("colour", column(colours))
    graph.table("edge", sorted(edges))
    graph.say("![X]: (node(X) => ?[C]: (colour(C) & has(X,C)))", "1 { has(X,C) : colour(C) } :- node(X).")
    graph.say("![X,Y,C]: ((edge(X,Y) & has(X,C)) => ~has(Y,C))", ":- edge(X,Y), has(X,C), has(Y,C).")
    return graph


def latin_square(order: int, random: Random) -> Workload:
    """Complete a Latin square, as a function on a closed domain. A quarter of a solution is given."""
    square = Workload("Satisfiable")
    elements = numbered("e", order)
    rows, columns, values = (random.sample(elements, order) for _ in range(3))
    square.close_domain(elements)
    square.tell_clingo("element", column(elements))
    for r, c in random.sample(list(product(range(order), repeat=2)), order * order // 4):
        entry = rows[r], columns[c], values[(r + c) % order]
        square.say(f"{square.atom('op', entry[:2])} = {square.name(entry[2])}", square.atom("op", entry) + ".")
    square.rules.append("1 { op(X,Y,V) : element(V) } 1 :- element(X), element(Y).")
    square.say("![X,Y,Z]: (op(X,Y) = op(X,Z) => Y = Z)", ":- element(X), element(V), 2 { op(X,Y,V) }.")
    square.say("![X,Y,Z]: (op(Y,X) = op(Z,X) => Y = Z)", ":- element(X), element(V), 2 { op(Y,X,V) }.")
    return square


def reachability(count: int, random: Random, is_connected: bool) -> Workload:
    """Horn clauses, with no closure or unique names: two components, joined by one edge or by none."""
    graph = Workload("Unsatisfiable" if is_connected else "Satisfiable", is_quoted=False)
    left, right = numbered("a", count // 2), numbered("b", count // 2)
    edges: set[tuple[str, ...]] = set()
    for side in (left, right):
        edges |= {(side[random.randrange(max(0, i - 50), i)], side[i]) for i in range(1, len(side))}
        edges |= {tuple(random.sample(side, 2)) for _ in side}
    if is_connected:
        edges.add((left[-1], right[0]))
    for edge in random.sample(sorted(edges), len(edges)):
        graph.say(graph.atom("edge", edge), graph.atom("edge", edge) + ".", language="cnf")
    graph.say("~edge(X,Y) | path(X,Y)", "path(a0,Y) :- edge(a0,Y).", language="cnf")
    graph.say("~path(X,Y) | ~edge(Y,Z) | path(X,Z)", "path(a0,Z) :- path(a0,Y), edge(Y,Z).", language="cnf")
    graph.say(f"~path(a0,{right[-1]})", f":- path(a0,{right[-1]}).", "negated_conjecture", "cnf")
    return graph
