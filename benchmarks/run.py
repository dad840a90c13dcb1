"""dynatax against Dynare, econpizza and Fair-Taylor on one model, and then how it scales.

    python benchmarks/run.py [--econpizza PYTHON] [--only peers|scaling] [--rounds N]

Dynare needs `octave` and `dynare` on this machine. Run nothing else meanwhile.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import scaling
from measuring import in_new_process, new_reforms, report
from peers import dynare, fair_taylor, pizza
from peers.equations import PeerModel, peer_model
from peers.timing import PeerRun, median_seconds

import dynatax
from dynatax.engine.problem import Plan

HORIZON, LONG = 75, 300
SHARED = {
    "I": "investment",
    "V": "firm_value",
    "L": "employment",
    "gam": "debt_equity",
    "p": "price",
}
TOTALS = {"C": "consumption", "w": "wage", "e": "exchange_rate", "r": "interest_rate"}


def largest_gap(result: dynatax.Result, model: PeerModel, peer: PeerRun, years: int) -> float:
    """In points of percentage change, over the first `years`."""
    names = {f"{k}{j}": (v, s) for k, v in SHARED.items() for j, s in enumerate(model.sectors)}
    names |= {key: (variable, "total") for key, variable in TOTALS.items()}
    ours = result.paths.groupby(["variable", "sector"]).change_pct
    theirs = {name: 100 * (peer.paths[name] / model.benchmark[name] - 1) for name in names}
    return max(
        abs(theirs[name][:years] - ours.get_group(key).to_numpy()[:years]).max()
        for name, key in names.items()
    )


def check_agreement(model: PeerModel, in_pizza: PeerRun, fair_taylor_states: np.ndarray) -> None:
    """Peers jump to the steady state after their last year, so their last years are off."""
    result, longer = (dynatax.solve("uk1980", "overall", horizon=h) for h in (HORIZON, LONG))
    alike, further = (dynare.run(model, horizon, "bytecode") for horizon in (LONG, 2 * LONG))
    print("Agreement, in points")
    for what, peer, years in (
        ("Dynare, both at 300 years: the first 200", alike, 200),
        ("Dynare, both at 300 years: all", alike, LONG),
        ("Dynare at 600 years, dynatax at 300: all 300", further, LONG),
    ):
        report(what, largest_gap(longer, model, peer, years), at_most=1e-6)
    gap = largest_gap(result, model, in_pizza, 10)
    report("econpizza, both at 75 years: the first 10", gap, at_most=0.002)
    gap = 100 * abs(fair_taylor_states - result._solved.record.state[:HORIZON]).max()
    report("Fair-Taylor, both at 75 years: all", gap, at_most=1e-4)


def whole_process_seconds() -> tuple[float, float]:
    """The first run ever, and a later one with other tax rates."""
    with tempfile.TemporaryDirectory() as folder:
        other = Path(folder) / "other.toml"
        other.write_text('[[change]]\ninstrument = "corporate_rate"\nto = 0.41\n')

        def seconds(reform: str) -> float:
            arguments = ["-m", "dynatax", "run", reform, "--no-plots", "--out", f"{folder}/out"]
            return in_new_process(arguments, cache=f"{folder}/cache")[0]

        return seconds("overall"), float(np.median([seconds(str(other)) for _ in range(3)]))


def one_round(model: PeerModel, python: str) -> tuple[dict[str, float], PeerRun]:
    """Every solver once, so that a slow spell of the machine falls on all alike."""
    economy, reforms = dynatax.load_economy("uk1980"), new_reforms()
    times = {}
    times["first"], times["second"] = whole_process_seconds()
    times["Dynare whole"] = min(
        np.median([dynare.run(model, HORIZON, setting).whole for _ in range(3)])
        for setting in dynare.SETTINGS
    )
    times["warm"] = median_seconds(lambda: dynatax.solve(economy, next(reforms)), 200)
    times["Dynare"] = min(dynare.run(model, HORIZON, s, repeats=9).warm for s in dynare.SETTINGS)
    times["draw"], times["memory"] = scaling.sweep_cost(4096)
    in_pizza = pizza.run(model, HORIZON, python, repeats=15)
    return times | {"econpizza": in_pizza.warm, "econpizza whole": in_pizza.whole}, in_pizza


def against_peers(python: str, rounds: int) -> None:
    overall = dynatax.load_reform("overall")
    model = peer_model(overall)
    measured, in_pizza = zip(*(one_round(model, python) for _ in range(rounds)), strict=True)
    states, iterated, sweeps = fair_taylor.run(Plan.of(dynatax.load_economy("uk1980"), overall))
    check_agreement(model, in_pizza[0], states)
    t = {name: min(times[name] for times in measured) for name in measured[0]}
    print(f"Times, each the best of {rounds} rounds: warm solve, whole process")
    print(f"  dynatax {1e3 * t['warm']:.1f} ms, {t['second']:.2f} s")
    print(f"  dynatax's first run ever {t['first']:.1f} s; a draw {1e3 * t['draw']:.2f} ms")
    print(f"  Dynare {1e3 * t['Dynare']:.0f} ms, {t['Dynare whole']:.2f} s")
    print(f"  econpizza {1e3 * t['econpizza']:.0f} ms, {t['econpizza whole']:.0f} s")
    print(f"  Fair-Taylor {1e3 * iterated:.0f} ms in {sweeps} sweeps")
    print("Ratios")
    for peer, a_solve, a_draw in (("econpizza", 10, 25), ("Dynare", 30, 100)):
        report(f"{peer} over a warm solve", t[peer] / t["warm"], at_least=a_solve)
        report(f"{peer} over a draw, of 4,096", t[peer] / t["draw"], at_least=a_draw)
    report("Fair-Taylor over a warm solve", iterated / t["warm"], at_least=1)
    report("4,096 draws, peak memory, GB", max(times["memory"] for times in measured), at_most=2)
    report("second run over Dynare's whole process", t["second"] / t["Dynare whole"], at_most=2.5)
    report("first run over Dynare's whole process", t["first"] / t["Dynare whole"], at_most=12)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--econpizza", default=sys.executable, help="a Python that has econpizza")
    parser.add_argument("--only", choices=["peers", "scaling"])
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    if arguments.only != "scaling":
        against_peers(arguments.econpizza, arguments.rounds)
    if arguments.only != "peers":
        scaling.main()
