"""Text and tables, in and out."""
