% Status : Unsatisfiable
% Three definitions, clausified and shuffled (Extensional Reasoning, section 3.1):
% q holds of a and b, r of e and f, and p of what is both. So nothing is p.
fof(names, axiom, $distinct(a, b, e, f)).
cnf(c1, axiom, r(V) | V != f).
cnf(c2, axiom, ~p(Y) | q(Y)).
cnf(c3, axiom, ~q(U) | U = a | U = b).
cnf(c4, axiom, p(X) | ~q(X) | ~r(X)).
cnf(c5, axiom, q(W) | W != b).
cnf(c6, axiom, ~r(X) | X = e | X = f).
cnf(c7, axiom, q(Z) | Z != a).
cnf(c8, axiom, ~p(Z) | r(Z)).
cnf(c9, axiom, r(Y) | Y != e).
cnf(something_is_p, negated_conjecture, p(something)).
