"""TPTP text in and out."""
