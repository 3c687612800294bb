"""Where jobs run: on this machine, or on the workers of a Dask cluster."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager

from dbd.front.bench.errors import BenchError
from dbd.front.bench.measuring import stop_measuring

CONNECT_SECONDS = 10


@contextmanager
def local_executor(jobs: int) -> Iterator[Executor]:
    executor = ThreadPoolExecutor(jobs)
    try:
        yield executor
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        stop_measuring()


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """Dask gives the job of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError:
        raise BenchError("--scheduler needs Dask: pip install 'dbd[dask]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise BenchError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():  # type: ignore[no-untyped-call]
            print(f"waiting for a worker to join {address}", file=sys.stderr)
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
