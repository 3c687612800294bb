"""The ways to a verdict, behind one protocol. No subpackage imports another."""
