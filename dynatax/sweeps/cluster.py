"""Solve a sweep's chunks on a Dask cluster."""

import hashlib
import logging
import time
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from dynatax import version
from dynatax.engine.devices import find_devices
from dynatax.errors import InputError
from dynatax.sweeps.draws import Chunk, Job, solve_chunk

CONNECT_SECONDS = 10
WORKER_SECONDS = 60
_RESUME = "With --out, the same command then goes on where it stopped."


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address

    def platform(self, device: str | None) -> str:
        """That of the workers' devices. Where they differ, chunks must suit the CPUs."""
        self._wait_for_workers()
        try:
            found = set(self.client.run(_platform, release(), device).values())
        except (ImportError, AttributeError):
            raise _mismatch(release()) from None
        return found.pop() if len(found) == 1 else "cpu"

    def solve(self, job: Job, chunks: Mapping[int, np.ndarray]) -> Generator[tuple[int, Chunk]]:
        """A few chunks a worker at a time. Dask gives those of a worker that dies to another."""
        waiting = (
            self.client.submit(_numbered, release(), job, index, values, pure=False)
            for index, values in chunks.items()
        )
        running = list(islice(waiting, max(2, 2 * sum(self.client.nthreads().values()))))
        checked = time.monotonic()
        while running:
            for future in [future for future in running if future.done()]:
                try:
                    solved = future.result()
                except (ImportError, AttributeError):
                    raise _mismatch(release()) from None
                yield solved
                running.remove(future)
                running.extend(islice(waiting, 1))
            if time.monotonic() > checked + 1:
                self._wait_for_workers()
                checked = time.monotonic()
            time.sleep(0.005)

    def _wait_for_workers(self) -> None:
        deadline = time.monotonic() + WORKER_SECONDS
        while True:
            if self.client.status != "running":
                raise ConnectionError
            if self.client.nthreads():
                return
            if time.monotonic() > deadline:
                raise InputError(
                    f"{self.address} has had no workers for {WORKER_SECONDS} s. Start some with "
                    f"`dask worker {self.address}`. {_RESUME}"
                )
            time.sleep(0.2)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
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
    with _without_tracebacks(), client:
        try:
            yield Cluster(client, address)
        except distributed.KilledWorker:
            raise InputError(
                f"Workers of {address} died again and again on one chunk. Give them more memory. "
                + _RESUME
            ) from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(
                f"The Dask scheduler at {address} was lost. Start it again. {_RESUME}"
            ) from None


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs a traceback for each failed attempt to reach a lost scheduler."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info and "Traceback" not in record.getMessage()

    loggers = [logging.getLogger(f"distributed.{part}") for part in ("client", "batched", "core")]
    for logger in loggers:
        logger.addFilter(is_plain)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_plain)


def release() -> str:
    """The version, and a digest of the code, since clones of one version can differ."""
    return f"{version.__version__} ({_code_digest()})"


@cache
def _code_digest() -> str:
    sources = sorted(Path(version.__file__).parent.rglob("*.py"), key=Path.as_posix)
    code = "".join(path.read_text(encoding="utf-8") for path in sources)
    return hashlib.sha256(code.encode()).hexdigest()[:8]


def _mismatch(ours: str, theirs: str = "another version, or none") -> InputError:
    return InputError(
        f"This is dynatax {ours}, but a Dask worker has {theirs}. Install the same version on "
        "every machine, and restart the workers."
    )


def _check_release(wanted: str) -> None:
    if release() != wanted:
        raise _mismatch(wanted, release())


def _platform(wanted: str, device: str | None) -> str:
    _check_release(wanted)
    return str(find_devices(device)[0].platform)


def _numbered(wanted: str, job: Job, index: int, values: np.ndarray) -> tuple[int, Chunk]:
    _check_release(wanted)  # a worker may have joined since the sweep began
    return index, solve_chunk(job, values)
