"""TXF, in which a term may hold a formula: `$ite`, `$let`, Boolean arguments, and the aggregates."""
