"""Access control: users hold roles, and roles grant permissions."""

from __future__ import annotations

from random import Random

from workloads.workload import Workload, numbered


def separation_of_duty(users: int, random: Random, is_breached: bool) -> Workload:
    """Even roles grant even permissions, a conflict pairs an even with an odd one, and a user keeps to one side."""
    policy = Workload("CounterSatisfiable" if is_breached else "Theorem")
    roles, permissions = numbered("role", 2 * max(2, users // 100)), numbered("perm", 2 * max(4, users // 40))
    grants = [(role, granted) for i, role in enumerate(roles) for granted in random.sample(permissions[i % 2 :: 2], 4)]
    sides = [roles[0::2], roles[1::2]]
    member = [(user, role) for user in numbered("user", users) for role in random.sample(random.choice(sides), 2)]
    even, odd = permissions[0::2], permissions[1::2]
    conflicts = {(random.choice(even), random.choice(odd)) for _ in permissions}
    conflicts.add((grants[0][1], grants[4][1]))
    if is_breached:
        member += [("newcomer", roles[0]), ("newcomer", roles[1])]
    random.shuffle(member)
    policy.table("member", member)
    policy.table("grants", grants)
    policy.table("conflict", sorted(conflicts))
    policy.say("![U,P]: (can(U,P) <=> ?[R]: (member(U,R) & grants(R,P)))", "can(U,P) :- member(U,R), grants(R,P).")
    policy.ask(
        "![U,P,Q]: ((can(U,P) & can(U,Q)) => ~conflict(P,Q))", "bad :- can(U,P), conflict(P,Q), can(U,Q). :- not bad."
    )
    return policy


def unknown_roles(count: int, random: Random, asks_of_all: bool) -> Workload:
    """Each user holds one of two roles, nobody knows which. Every role grants login, and nobody has lost it."""
    policy = Workload("Theorem")
    users, roles = numbered("user", count), numbered("role", max(4, count // 50))
    permissions = numbered("perm", max(8, count // 20))
    policy.table("option", [(user, *random.sample(roles, 2)) for user in users])
    policy.table("grants", [(role, granted) for role in roles for granted in ["login", *random.sample(permissions, 3)]])
    policy.table("revoked", [(user, random.choice(permissions)) for user in users])
    policy.say(
        "![U,R,S]: (option(U,R,S) => (holds(U,R) | holds(U,S)))", "1 { holds(U,R); holds(U,S) } :- option(U,R,S)."
    )
    policy.say(
        "![U,R,P]: ((holds(U,R) & grants(R,P) & ~revoked(U,P)) => may(U,P))",
        "may(U,P) :- holds(U,R), grants(R,P), not revoked(U,P).",
    )
    if asks_of_all:
        policy.ask("![U,R,S]: (option(U,R,S) => ?[P]: may(U,P))", "bad :- option(U,_,_), not may(U,_). :- not bad.")
    else:
        goal = policy.atom("may", (random.choice(users), "login"))
        policy.ask(goal, f":- {goal}.")
    return policy
