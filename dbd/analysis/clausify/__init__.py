"""Sentences to clauses: naming, miniscoping, Skolemisation and distribution, each with its derivation."""
