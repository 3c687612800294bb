"""From ground clauses to a truth assignment."""
