"""From rules to ground clauses, between what is certain and what is possible."""
