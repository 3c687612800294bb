"""Signs that a problem, though it could be read, is not what its user meant. None changes a verdict."""
