"""Searching for strategies, and building schedules of them."""
