% p is a or b, q is c, and something is neither. Without domain closure, that something is a fourth element.
% Source : Extensional Reasoning, section 4, the example with a Skolem constant, less its first clause.
% Status : Satisfiable

fof(unique_names, axiom, $distinct(a, b, c)).
fof(p, axiom, ![X]: (p(X) <=> (X = a | X = b))).
fof(q, axiom, ![X]: (q(X) <=> X = c)).

fof(neither, axiom, ?[X]: (~ p(X) & ~ q(X))).
