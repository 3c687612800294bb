"""Engines for finite domains: bounds on the datalog engine, then grounding onto a SAT solver."""
