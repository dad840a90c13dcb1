"""A sweep's solved chunks on disk. It keeps memory flat, and lets an interrupted sweep resume."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np

from dynatax.errors import InputError
from dynatax.sweeps.draws import Chunk

BLOCK_BYTES = 16 * 2**20


class Store:
    """A chunk is raw float32 paths, and a JSON file, written last, that vouches for them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def holds(self, index: int) -> bool:
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            paths = self._file(index, "paths").read_bytes()
            return self._record(index)["sha256"] == hashlib.sha256(paths).hexdigest()
        return False

    def put(self, index: int, chunk: Chunk) -> None:
        paths = chunk.paths.tobytes()
        record = {"results": chunk.results.tolist(), "notes": chunk.notes}
        record["sha256"] = hashlib.sha256(paths).hexdigest()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._file(index, "paths").write_bytes(paths)
            self._file(index, "staged").write_text(json.dumps(record))
            os.replace(self._file(index, "staged"), self._file(index, "json"))
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot keep the draws ({error.strerror}). "
                "Make room, or choose another --out."
            ) from None

    def results(self, indices: Sequence[int]) -> tuple[np.ndarray, list[str]]:
        results, notes = [], []
        for record in map(self._record, indices):
            results.append(np.array(record["results"]))
            notes += record["notes"]
        return np.vstack(results), notes

    def path_blocks(self, sizes: Sequence[int], rows: int) -> Iterator[np.ndarray]:
        """All draws of the first chunks, which have these sizes, a few rows at a time.

        Blocks are read into one buffer, so each must be used before the next is asked for.
        """
        buffer = np.empty((max(1, BLOCK_BYTES // (4 * sum(sizes))), sum(sizes)), np.float32)
        files = [self._file(index, "paths") for index in range(len(sizes))]
        for top in range(0, rows, len(buffer)):
            block = buffer[: rows - top]
            for file, size, end in zip(files, sizes, accumulate(sizes), strict=True):
                part = np.fromfile(file, np.float32, len(block) * size, offset=4 * top * size)
                block[:, end - size : end] = part.reshape(-1, size)
            yield from np.array_split(block, min(len(block), 16))

    def _record(self, index: int) -> dict:
        return json.loads(self._file(index, "json").read_text())

    def _file(self, index: int, kind: str) -> Path:
        return self.folder / f"chunk-{index:06}.{kind}"
