"""Axioms that are loaded once, and the queries that are put to them."""
