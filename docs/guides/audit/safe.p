include('policy.ax').
fof(separation, conjecture, ~ ?[U, P, Q]: breach(U, P, Q)).
