"""The complete part of a problem, and the rest."""
