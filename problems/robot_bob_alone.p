% A robot guard knows part of who is where. It does not know that Bob is alone in room 2.
% Source : A Tractability Result for Reasoning with Incomplete First-Order Knowledge Bases, sections 2.1 and 5.
% Status : CounterSatisfiable

fof(unique_names, axiom, $distinct(alice, bob, carol, room1, room2, room3)).

fof(alice_in_1, axiom, ![X,Y]: ((X = alice & Y = room1) => in(X,Y))).
fof(alice_only_in_1, axiom, ![X,Y]: ((X = alice & Y != room1) => ~ in(X,Y))).
fof(alice_alone, axiom, ![X,Y]: ((X != alice & Y = room1) => ~ in(X,Y))).
fof(bob_in_2, axiom, ![X,Y]: ((X = bob & Y = room2) => in(X,Y))).
fof(bob_only_in_2, axiom, ![X,Y]: ((X = bob & Y != room2) => ~ in(X,Y))).
fof(carol_away, axiom, ![X,Y]: (X = carol => ~ in(X,Y))).
fof(room_3, axiom, ![X,Y]: ((X != bob & X != carol & Y = room3) => ~ in(X,Y))).

fof(bob_alone, conjecture, ![X]: (in(X,room2) => X = bob)).
