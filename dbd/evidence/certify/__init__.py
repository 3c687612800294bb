"""Turns what an engine found into a proof or a model in TPTP's formats."""
