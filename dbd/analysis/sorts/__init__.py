"""Typed problems: their rules, and their translation into unsorted logic."""
