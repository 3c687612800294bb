% Status : CounterSatisfiable
% Among any six guests, three all know each other or three are all strangers. Is that so among five?
% It is not: seat them at a round table where each knows only the two neighbours. With --proof, dbd prints such a party.
fof(guests, axiom, ![X]: (X = "Ann" | X = "Bo" | X = "Cleo" | X = "Dev" | X = "Eli")).
fof(mutual, axiom, ![X, Y]: (knows(X, Y) => knows(Y, X))).
fof(three_alike, conjecture, ?[X, Y, Z]:
    ( X != Y & Y != Z & X != Z
    & ((knows(X, Y) & knows(Y, Z) & knows(X, Z)) | (~knows(X, Y) & ~knows(Y, Z) & ~knows(X, Z))) )).
