"""Proper knowledge bases: tables of what is known true and known false, queried in three values."""
