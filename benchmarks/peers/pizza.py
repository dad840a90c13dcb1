"""econpizza, in a process of its own (`pip install econpizza==0.6.10`, in any environment)."""

import json
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from peers.equations import PeerModel
from peers.timing import PeerRun

DRIVER = """
import json, statistics, sys, time
import numpy as np
import econpizza

horizon, repeats, start = json.load(open("task.json"))
model = econpizza.load("tax.yaml", verbose=False)
model.solve_stst(tol=1e-12, verbose=False)
names = model["var_names"] if "var_names" in model else model["variables"]
state = np.array([start[name] for name in names])
times = []
for _ in range(repeats + 1):
    started = time.perf_counter()
    path, (failed, _) = model.find_path(
        init_state=state, horizon=horizon + 1, tol=1e-9, verbose=False
    )
    path = np.asarray(path)
    times.append(time.perf_counter() - started)
assert not failed
paths = {name: path[1 : horizon + 1, i].tolist() for i, name in enumerate(names)}
json.dump([paths, statistics.median(times[1:]), sum(times[1:])], open("answer.json", "w"))
"""


def model_file(model: PeerModel) -> str:
    def python(equation: str) -> str:
        lagged = re.sub(r"\(-1\)", "Lag", re.sub(r"\(\+1\)", "Prime", equation))
        return lagged.replace("^", "**")

    lines = [
        f"variables: [{', '.join(model.benchmark)}]",
        f"parameters: [{', '.join(model.parameters)}]",
        "equations:",
        *(f"    ~ {python(equation)}" for equation in model.equations),
        "steady_state:",
        "    fixed_values:",
        *(f"        {name}: {value:.17e}" for name, value in model.parameters.items()),
        "    init_guesses:",
        *(f"        {name}: {value:.17e}" for name, value in model.benchmark.items()),
    ]
    return "\n".join(lines) + "\n"


def run(model: PeerModel, horizon: int, python: str, repeats: int) -> PeerRun:
    """A warm solve is the path alone, with the steady state already found."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tax.yaml").write_text(model_file(model))
        (folder / "task.json").write_text(json.dumps([horizon, repeats, model.benchmark]))
        started = time.perf_counter()
        done = subprocess.run(
            [python, "-c", DRIVER], cwd=folder, capture_output=True, text=True, check=False
        )
        elapsed = time.perf_counter() - started
        if done.returncode:
            raise RuntimeError(f"econpizza failed: {done.stderr[-600:]}")
        paths, warm, repeated = json.loads((folder / "answer.json").read_text())
    return PeerRun({name: np.array(path) for name, path in paths.items()}, warm, elapsed - repeated)
