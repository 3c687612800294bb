% Status : Theorem
% A shop builds bicycles to order. The catalogue is complete; the customer's order is not.
% She wants a belt drive and mudguards. Whatever else she picks, she gets the city frame and hub gears.
fof(catalogue, axiom, ![Slot, Part]: (offers(Slot, Part) <=>
    ( (Slot = "frame" & Part = "racing frame") | (Slot = "frame" & Part = "city frame")
    | (Slot = "frame" & Part = "folding frame")
    | (Slot = "gears" & Part = "derailleur") | (Slot = "gears" & Part = "hub gears")
    | (Slot = "brakes" & Part = "rim brakes") | (Slot = "brakes" & Part = "disc brakes") ))).
fof(clashes, axiom, ![P, Q]: (clashes(P, Q) <=>
    ( (P = "belt drive" & Q = "derailleur") | (P = "belt drive" & Q = "folding frame")
    | (P = "mudguards" & Q = "racing frame") | (P = "disc brakes" & Q = "folding frame") ))).

fof(every_slot_is_filled, axiom, ![Slot, P]: (offers(Slot, P) => ?[Q]: (offers(Slot, Q) & fitted(Q)))).
fof(nothing_clashes, axiom, ![P, Q]: (clashes(P, Q) => ~(fitted(P) & fitted(Q)))).
fof(order, hypothesis, fitted("belt drive") & fitted("mudguards")).

fof(forced, conjecture, fitted("city frame") & fitted("hub gears")).
