"""Certain answers: the tuples of input constants for which an existential conjecture is a theorem."""
