"""Rewritings that leave rules fewer instances."""
