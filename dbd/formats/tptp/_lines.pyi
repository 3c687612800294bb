def lines_of(rows: memoryview, width: int, spellings: dict[int, str], before: bytes, after: bytes) -> bytes:
    """Each row's spellings, with commas between them, in between `before` and `after`."""
