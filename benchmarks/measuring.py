"""What the benchmarks share: fresh processes, new reforms, and a line for each target."""

import itertools
import os
import subprocess
import sys
import time
from collections.abc import Iterator

import dynatax


def in_new_process(arguments: list[str], cache: str | None = None) -> tuple[float, float, str]:
    """Seconds, peak memory in GB, and the output of Python run with these arguments."""
    environment = os.environ | ({"DYNATAX_CACHE": cache} if cache else {})
    started = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.PIPE, text=True
    )
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 2**20, output


def new_reforms() -> Iterator[dynatax.Reform]:
    """`overall`, each time with a slightly different corporate rate."""
    overall = dynatax.load_reform("overall")
    nudges = [dynatax.Change(instrument="corporate_rate", add=-1e-4 * n) for n in range(200)]
    return itertools.cycle([overall.replace(changes=[*overall.changes, nudge]) for nudge in nudges])


def report(
    what: str, value: float, at_least: float | None = None, at_most: float | None = None
) -> None:
    met = value >= at_least if at_least is not None else value <= at_most
    target = f">= {at_least:g}" if at_least is not None else f"<= {at_most:g}"
    print(
        f"  {what:<62}{value:>10.3g}  target {target:<9} {'met' if met else 'MISSED'}", flush=True
    )
