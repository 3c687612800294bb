% Status : Theorem
% Knights always tell the truth and knaves always lie. Three islanders stand at a gate.
%   Ada:  "All three of us are knaves."
%   Bram: "Exactly one of us is a knight."
% Cora says nothing. Then Bram is the only knight.
fof(islanders, axiom, ![X]: (X = "Ada" | X = "Bram" | X = "Cora")).
fof(ada_says, axiom, knight("Ada") <=> ![X]: ~knight(X)).
fof(bram_says, axiom, knight("Bram") <=> ?[X]: (knight(X) & ![Y]: (knight(Y) => Y = X))).
fof(only_bram, conjecture, ![X]: (knight(X) <=> X = "Bram")).
