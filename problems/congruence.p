% The four rules of equality, for a predicate eq: cycles of length 3 and 5 make a fixed point.
% Source : New Results on Local Inference Relations, section 1, the rules for equality.
% Status : Theorem

fof(reflexive, axiom, ![X]: eq(X,X)).
fof(symmetric, axiom, ![X,Y]: (eq(X,Y) => eq(Y,X))).
fof(transitive, axiom, ![X,Y,Z]: ((eq(X,Y) & eq(Y,Z)) => eq(X,Z))).
fof(substitutive, axiom, ![X,Y]: (eq(X,Y) => eq(f(X),f(Y)))).

fof(three, axiom, eq(f(f(f(a))),a)).
fof(five, axiom, eq(f(f(f(f(f(a))))),a)).
fof(fixed_point, conjecture, eq(f(a),a)).
