"""Steps that name their rule, and give a witness."""
