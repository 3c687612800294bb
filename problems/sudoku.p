% Status : Theorem
% A small sudoku. Each row, column and 2 by 2 box holds 1, 2, 3 and 4. The marked cell must be 3.
%
%     1 . | ? .
%     . . | . 2
%     ----+----
%     . . | 4 .
%     . 3 | . .
fof(digits, axiom, ![X]: (X = "1" | X = "2" | X = "3" | X = "4")).
fof(low, axiom, ![X]: (low(X) <=> (X = "1" | X = "2"))).
fof(same_half, axiom, ![X, Y]: (same_half(X, Y) <=> (low(X) <=> low(Y)))).

fof(rows, axiom, ![R, C, D]: (cell(R, C) = cell(R, D) => C = D)).
fof(columns, axiom, ![R, S, C]: (cell(R, C) = cell(S, C) => R = S)).
fof(boxes, axiom, ![R, S, C, D]: ((same_half(R, S) & same_half(C, D) & cell(R, C) = cell(S, D)) => (R = S & C = D))).

fof(clues, hypothesis, cell("1", "1") = "1" & cell("2", "4") = "2" & cell("3", "3") = "4" & cell("4", "2") = "3").
fof(marked_cell, conjecture, cell("1", "3") = "3").
