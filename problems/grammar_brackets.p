% A grammar of balanced brackets does not generate "(()". A nonterminal holds of a list and what is left after it.
% Source : New Results on Local Inference Relations, section 4, the translation of a grammar.
% Status : CounterSatisfiable

fof(left, axiom, ![X]: left(cons(open,X),X)).
fof(right, axiom, ![X]: right(cons(close,X),X)).
fof(pair, axiom, ![X,Y,Z]: ((left(X,Y) & right(Y,Z)) => balanced(X,Z))).
fof(nested, axiom, ![X,Y,Z]: ((left(X,Y) & closed(Y,Z)) => balanced(X,Z))).
fof(closed, axiom, ![X,Y,Z]: ((balanced(X,Y) & right(Y,Z)) => closed(X,Z))).
fof(sequence, axiom, ![X,Y,Z]: ((balanced(X,Y) & balanced(Y,Z)) => balanced(X,Z))).
fof(start, axiom, ![X]: (balanced(X,nil) => generated(X))).

fof(word, conjecture, generated(cons(open,cons(open,cons(close,nil))))).
