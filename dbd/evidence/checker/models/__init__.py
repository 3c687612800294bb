"""Structures, and what is true in them."""
