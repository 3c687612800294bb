"""The `linear` engine: guarded formulas over open predicates and integers, ground to clauses and linear constraints."""
