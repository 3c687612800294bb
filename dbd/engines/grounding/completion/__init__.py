"""Theory completion: a question about the open predicates, turned into a query about complete ones."""
