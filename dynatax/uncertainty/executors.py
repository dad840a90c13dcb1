"""Where chunks are solved: on this machine's devices, or on a Dask cluster."""

from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np

from dynatax.engine.program import one_blas_thread
from dynatax.errors import InputError
from dynatax.uncertainty.draws import Chunk, Job, solve_chunk

CONNECT_SECONDS = 10
WORKER_SECONDS = 60


def locally(job: Job, chunks: Mapping[int, np.ndarray]) -> Iterator[tuple[int, Chunk]]:
    """Two chunks at a time, so that Python prepares one while the devices solve the other."""
    waiting = iter(chunks)
    with one_blas_thread(), ThreadPoolExecutor(2) as pool:
        started = ((index, pool.submit(solve_chunk, job, chunks[index])) for index in waiting)
        running = deque(islice(started, 2))
        while running:
            index, future = running.popleft()
            chunk = future.result()
            running.extend(islice(started, 1))
            yield index, chunk


def on_cluster(
    job: Job, chunks: Mapping[int, np.ndarray], address: str
) -> Iterator[tuple[int, Chunk]]:
    """A few chunks a worker at a time. Dask gives those of a worker that dies to another."""
    try:
        import distributed
    except ImportError:
        raise InputError('A scheduler needs the dask extra: pip install ".[dask]"') from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"{address} has no workers. Start some with `dask worker {address}`."
            ) from None
        started = (
            client.submit(_numbered, job, index, values, pure=False)
            for index, values in chunks.items()
        )
        window = 2 * sum(client.nthreads().values())
        running = distributed.as_completed(list(islice(started, max(window, 2))), loop=client.loop)
        for future in running:
            yield future.result()
            running.update(list(islice(started, 1)))


def _numbered(job: Job, index: int, values: np.ndarray) -> tuple[int, Chunk]:
    return index, solve_chunk(job, values)
