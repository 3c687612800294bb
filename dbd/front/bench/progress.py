"""The progress bar of a batch."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(title: str, total: int) -> Iterator[Callable[[], object]]:
    """Yield a function to call after each step. The bar is drawn only on a terminal."""
    try:
        from tqdm import tqdm  # type: ignore[import-untyped]
    except ImportError:
        print("no progress bar without tqdm: pip install 'dbd[bench]'", file=sys.stderr)
        yield lambda: None
        return
    with tqdm(desc=title, total=total, unit="run", disable=None, miniters=1) as bar:
        yield bar.update
