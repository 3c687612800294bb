% A monotone operator on a lattice takes a meet to below the meet of its values.
% Source : New Results on Local Inference Relations, section 1, the rules for a lattice with a monotone operator.
% Status : Theorem

fof(reflexive, axiom, ![X]: leq(X,X)).
fof(transitive, axiom, ![X,Y,Z]: ((leq(X,Y) & leq(Y,Z)) => leq(X,Z))).
fof(join_above, axiom, ![X,Y]: (leq(X,join(X,Y)) & leq(Y,join(X,Y)))).
fof(join_least, axiom, ![X,Y,Z]: ((leq(X,Z) & leq(Y,Z)) => leq(join(X,Y),Z))).
fof(meet_below, axiom, ![X,Y]: (leq(meet(X,Y),X) & leq(meet(X,Y),Y))).
fof(meet_greatest, axiom, ![X,Y,Z]: ((leq(Z,X) & leq(Z,Y)) => leq(Z,meet(X,Y)))).
fof(monotone, axiom, ![X,Y]: (leq(X,Y) => leq(f(X),f(Y)))).

fof(below_the_meet, conjecture, ![A,B]: leq(f(meet(A,B)), meet(f(A),f(B)))).
