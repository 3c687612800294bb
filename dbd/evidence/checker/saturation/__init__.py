"""Whether a set of clauses is saturated, and entails the problem."""
