% Status : Unsatisfiable
% Three colours are not enough for Europe: Luxembourg has three neighbours, and they all border each other.
%
%          Netherlands
%           /       \
%      Belgium ---- Germany
%        |   \     /   |
%        |  Luxembourg |
%         \     |     /
%          --France---
fof(border, axiom, ![X, Y]: (border(X, Y) <=>
    ( (X = "Netherlands" & Y = "Belgium") | (X = "Netherlands" & Y = "Germany")
    | (X = "Belgium" & Y = "Germany") | (X = "Germany" & Y = "France") | (X = "France" & Y = "Belgium")
    | (X = "Luxembourg" & Y = "Belgium") | (X = "Luxembourg" & Y = "Germany") | (X = "Luxembourg" & Y = "France") ))).
fof(country, axiom, ![X]: (country(X) <=> ?[Y]: (border(X, Y) | border(Y, X)))).
fof(painted, axiom, ![X]: (country(X) => (paint(X, "red") | paint(X, "green") | paint(X, "blue")))).
fof(neighbours_differ, axiom, ![X, Y, C]: ((border(X, Y) & paint(X, C)) => ~paint(Y, C))).
