"""What a user waits for, in Python and from the shell, beside Dynare's times in the same round."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import floors
import scaling
from measuring import REFORMS, in_new_process, new_reforms, report
from peers.timing import median_seconds

import dynatax

DRAWS = 4096
TWO_RATES = ("--choose", "corporate_rate=0.1:0.4", "--choose", "personal_rate=0.1:0.4")

Times = dict[str, float]


def in_python(name: str) -> Times:
    economy, reforms = dynatax.load_economy(name), new_reforms(REFORMS[name])

    def solve_and_read() -> object:
        result = dynatax.solve(economy, next(reforms))
        return result.paths, result.score

    return {
        "residuals": floors.residuals(dynatax.solve(economy, next(reforms))),
        "solve": median_seconds(lambda: dynatax.solve(economy, next(reforms)), 100),
        "read": median_seconds(solve_and_read, 100),
        "draw": scaling.sweep_cost(DRAWS if name == "uk1980" else DRAWS // 8, name)[0],
    }


class Shell:
    """Commands in new processes, which share a cache that starts empty."""

    def __init__(self, folder: Path, economy: str) -> None:
        self.folder, self.economy = folder, economy

    def once(self, *arguments: object, status: int = 0) -> float:
        started = time.perf_counter()
        try:
            in_new_process(["-m", "dynatax", *map(str, arguments)], f"{self.folder}/cache")
            assert status == 0, "it should have failed"
        except subprocess.CalledProcessError as error:
            if error.returncode != status:
                sys.exit(error.stderr)
        return time.perf_counter() - started

    def repeated(self, *arguments: object, status: int = 0, repeats: int = 3) -> float:
        return statistics.median(self.once(*arguments, status=status) for _ in range(repeats))

    def reform(self, closure: str, **changes: str) -> Path:
        path = self.folder / f"{closure}.toml"
        tables = [f'[[change]]\ninstrument = "{name}"\n{how}\n' for name, how in changes.items()]
        path.write_text(f'economy = "{self.economy}"\nclosure = "{closure}"\n' + "".join(tables))
        return path

    @property
    def programs(self) -> int:
        return sum(path.is_file() for path in (self.folder / "cache").rglob("*"))


def from_the_shell(name: str) -> Times:
    with tempfile.TemporaryDirectory() as folder:
        shell, out = Shell(Path(folder), name), ("--out", f"{folder}/out")
        times = {"first": shell.once("run", REFORMS[name])}
        compiled, rise = shell.programs, {"corporate_rate": "add = 0.02"}
        for closure, horizon in (("vat_rate", 40), ("payroll_rate", 200), ("transfers", 120)):
            shell.once("run", shell.reform(closure, **rise), "--horizon", horizon)
        times["compiled again"] = shell.programs - compiled
        other = shell.reform("lump_sum", **rise)
        times["repeated"] = shell.repeated("run", other)
        times["with files"] = shell.repeated("run", other, *out)
        more = _sweeping if name == "uk1980" else _searching
        return times | more(shell)


def _sweeping(shell: Shell) -> Times:
    sweep = ["sweep", "overall", "--out", shell.folder / "swept"]
    for name, (low, high) in scaling.VARY["uk1980"].items():
        sweep += ["--vary", f"{name}={low}:{high}"]
    first = shell.once(*sweep, "--draws", 64)
    return {"first sweep": first, "shell draw": shell.once(*sweep, "--draws", DRAWS) / DRAWS}


def _searching(shell: Shell) -> Times:
    optimize = ("optimize", "none", "--economy", shell.economy, *TWO_RATES)
    optimize += ("--subject-to", "revenue_10y>=0")
    unpaid = shell.reform("corporate_rate", vat_rate="to = 0", personal_rate="to = 0")
    return {
        "first optimize": shell.once(*optimize),
        "optimize": shell.repeated(*optimize, repeats=1),
        "first failure": shell.once("run", unpaid, status=3),
        "failure": shell.repeated("run", unpaid, status=3, repeats=1),
    }


def one_round() -> Times:
    times = {"importing JAX": statistics.median(floors.importing_jax() for _ in range(5))}
    for name in REFORMS:
        found = in_python(name) | from_the_shell(name)
        times |= {f"{name} {what}": seconds for what, seconds in found.items()}
    return times


def report_targets(t: Times) -> None:
    """`t` also has Dynare's warm solve and whole process."""
    for what, key, target in (
        ("a new reform, with paths and score", "read", 25),
        ("a draw", "draw", 200),
        ("a draw from the shell, with start-up and files", "shell draw", 150),
    ):
        report(f"uk1980: Dynare over {what}", t["Dynare"] / t[f"uk1980 {key}"], at_least=target)
    for what, target in (("repeated", 1.4), ("first", 6)):
        ratio = t[f"uk1980 {what}"] / t["Dynare whole"]
        report(f"uk1980: a {what} run over Dynare's whole process", ratio, at_most=target)
    for name in REFORMS:
        ratio = t[f"{name} with files"] / t[f"{name} repeated"]
        report(f"{name}: a run with report and files, in repeated runs", ratio, at_most=2)
        count = t[f"{name} compiled again"]
        report(f"{name}: programs compiled for other horizons and closures", count, at_most=0)
    report("uk2019: a draw over a solve", t["uk2019 draw"] / t["uk2019 solve"], at_most=1 / 3)
    for what, target in (("optimize", 3), ("failure", 5)):
        ratio = t[f"uk2019 {what}"] / t["uk2019 repeated"]
        report(f"uk2019: {what}, in repeated runs", ratio, at_most=target)
