"""What every solver reports, and how it is timed."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class PeerRun(NamedTuple):
    paths: dict[str, np.ndarray]  # by variable, from the first year
    warm: float  # seconds
    whole: float


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    def once() -> float:
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(repeats))
