"""Queries with arithmetic. Nothing lists the numbers, so tables, equations or bounds must bind every variable."""
