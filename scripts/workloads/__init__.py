"""Generators of large problems, each with a clingo program that asks the same question."""
