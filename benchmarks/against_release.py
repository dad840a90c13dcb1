"""Today's code against a released commit, in one run. The argument, if any, is the commit."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import report

ROOT = Path(__file__).resolve().parents[1]
RELEASED = "795f461"
ROUNDS = 3
PROBE = """
import json, statistics, sys, time, warnings
import dynatax, dynatax.api.solve
warnings.simplefilter("ignore")
economy = dynatax.load_economy(sys.argv[1])
def seconds(n):
    change = dynatax.Change(instrument="corporate_rate", add=0.05 + n / 1e4)
    reform = dynatax.Reform(changes=[change])
    started = time.perf_counter()
    dynatax.solve(economy, reform)
    return time.perf_counter() - started
print(json.dumps([seconds(0), statistics.median(seconds(n) for n in range(1, 60))]))
"""
STORED = str(ROOT / "tests/released/uk2019")
# The economy then, the economy now, and the most that a compile and a solve may take of their time.
CASES = {
    "uk1980": ("uk1980", "uk1980", 1, 1),
    "uk2019 as released": (STORED, STORED, 1, 1),
    "uk2019, rebuilt": ("uk2019", "uk2019", 3, 3),
}


def times(code: Path, economy: str) -> list[float]:
    """The first solve with an empty cache, and a warm one."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"DYNATAX_CACHE": cache, "PYTHONPATH": str(code)}
        command = [sys.executable, "-c", PROBE, economy]
        return json.loads(subprocess.check_output(command, env=environment, cwd=cache))


def main(commit: str = RELEASED) -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "dynatax"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for name, (then, now, *limits) in CASES.items():
            rounds = [(*times(Path(folder), then), *times(ROOT, now)) for _ in range(ROUNDS)]
            best = [min(column) for column in zip(*rounds, strict=True)]
            for kind, old, new, limit in zip(
                ("compile", "solve"), best, best[2:], limits, strict=False
            ):
                report(f"{name}, {kind}: {new:.3g} s over {old:.3g} s", new / old, at_most=limit)


if __name__ == "__main__":
    main(*sys.argv[1:])
