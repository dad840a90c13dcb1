"""One writer at a time for each output folder."""

import hashlib
import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from dynatax.errors import InputError

WAIT_SECONDS = 10  # ample for another command's writing, but not for a whole sweep
_held = threading.local()


@contextmanager
def folder_lock(folder: Path) -> Iterator[None]:
    """The lock's file is kept elsewhere, so that a command that fails leaves no trace."""
    from filelock import FileLock, Timeout

    place = f"{Path.home()} {os.path.normcase(folder.resolve())}"
    name = hashlib.sha256(os.fsencode(place)).hexdigest()[:24]
    with ExitStack() as stack:
        if name not in vars(_held):
            lock = FileLock(Path(tempfile.gettempdir(), f"dynatax-{name}.lock"), WAIT_SECONDS)
            # Where no lock can be had, writing unguarded is better than not at all.
            with suppress(OSError, NotImplementedError):
                try:
                    stack.enter_context(lock)
                except Timeout:
                    raise InputError(
                        f"Another dynatax is writing to {folder}. Wait for it to end, or choose "
                        "another folder."
                    ) from None
            setattr(_held, name, True)
            stack.callback(delattr, _held, name)
        yield
