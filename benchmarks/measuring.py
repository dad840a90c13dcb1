"""What the benchmarks share: fresh processes, new reforms, and a line for each target."""

import itertools
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import dynatax


def in_new_process(arguments: list[str], cache: str | None = None) -> tuple[float, str]:
    """The seconds taken by Python run with these arguments, and its output."""
    environment = os.environ | ({"DYNATAX_CACHE": cache} if cache else {})
    started = time.perf_counter()
    output = subprocess.check_output([sys.executable, *arguments], env=environment, text=True)
    return time.perf_counter() - started, output


def peak_memory() -> float:
    """Of this process, in GB, on Linux. `ru_maxrss` would count the parent's too."""
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e9


def new_reforms() -> Iterator[dynatax.Reform]:
    """`overall`, each time with a slightly different corporate rate."""
    overall = dynatax.load_reform("overall")
    nudges = [dynatax.Change(instrument="corporate_rate", add=-1e-4 * n) for n in range(200)]
    return itertools.cycle([overall.replace(changes=[*overall.changes, nudge]) for nudge in nudges])


def report(
    what: str, value: float, at_least: float | None = None, at_most: float | None = None
) -> bool:
    met = value >= at_least if at_least is not None else value <= at_most
    target = f">= {at_least:g}" if at_least is not None else f"<= {at_most:g}"
    print(
        f"  {what:<70}{value:>10.3g}  target {target:<9} {'met' if met else 'MISSED'}", flush=True
    )
    return met
