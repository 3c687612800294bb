"""Terms, formulas, problems and derivations. Imports nothing else of dbd."""
