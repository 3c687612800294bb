"""Models and refutations from a search."""
