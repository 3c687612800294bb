"""Chooses and schedules engines."""
