% Not every lattice is distributive.
% Source : New Results on Local Inference Relations, section 1, the rules for a lattice.
% Status : CounterSatisfiable

fof(reflexive, axiom, ![X]: leq(X,X)).
fof(transitive, axiom, ![X,Y,Z]: ((leq(X,Y) & leq(Y,Z)) => leq(X,Z))).
fof(join_above, axiom, ![X,Y]: (leq(X,join(X,Y)) & leq(Y,join(X,Y)))).
fof(join_least, axiom, ![X,Y,Z]: ((leq(X,Z) & leq(Y,Z)) => leq(join(X,Y),Z))).
fof(meet_below, axiom, ![X,Y]: (leq(meet(X,Y),X) & leq(meet(X,Y),Y))).
fof(meet_greatest, axiom, ![X,Y,Z]: ((leq(Z,X) & leq(Z,Y)) => leq(Z,meet(X,Y)))).

fof(distributive, conjecture, ![A,B,C]: leq(meet(A,join(B,C)), join(meet(A,B),meet(A,C)))).
