"""The error of a batch."""


class BenchError(Exception):
    """A batch cannot go on. The message is for the user."""
