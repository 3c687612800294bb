"""Runs provers over many problems under limits, keeps a record of each run, and compares them."""
