"""The `instances` engine: dbd instantiates the quantifiers, and Z3 decides what has none."""
