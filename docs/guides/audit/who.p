include('policy.ax').
fof(who, question, ?[U, P, Q]: breach(U, P, Q)).
