% A point below its image under a monotone operator need not be above its second image.
% Source : New Results on Local Inference Relations, section 1, the rules for a monotone operator.
% Status : CounterSatisfiable

fof(reflexive, axiom, ![X]: leq(X,X)).
fof(transitive, axiom, ![X,Y,Z]: ((leq(X,Y) & leq(Y,Z)) => leq(X,Z))).
fof(monotone, axiom, ![X,Y]: (leq(X,Y) => leq(f(X),f(Y)))).

fof(rising, axiom, leq(a,f(a))).
fof(returns, conjecture, leq(f(f(a)),a)).
