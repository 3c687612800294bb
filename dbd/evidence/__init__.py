"""Proofs, models and explanations; and the checker, which imports no engine."""
