% A complete table r, and two predicates of which only a disjunction is known.
% Whatever p and q hold of, r relates them.
% Source : Extensional Reasoning, section 4, query (2). The paper leaves r open; here p and q are also bounded.
% Status : Theorem

fof(closure, axiom, ![X]: (X = a | X = b | X = c | X = d | X = e | X = f)).
fof(unique_names, axiom, $distinct(a, b, c, d, e, f)).
fof(r, axiom, ![X, Y]: (r(X, Y) <=> ((X = a | X = b | X = c) & (Y = d | Y = e | Y = f)))).

fof(some_p, axiom, p(a) | p(b) | p(c)).
fof(some_q, axiom, q(d) | q(e) | q(f)).
fof(no_other_p, axiom, ~ p(d) & ~ p(e) & ~ p(f)).
fof(no_other_q, axiom, ~ q(a) & ~ q(b) & ~ q(c)).

fof(all_related, conjecture, ![X, Y]: ((p(X) & q(Y)) => r(X, Y))).
