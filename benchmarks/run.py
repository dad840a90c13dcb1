"""dynatax against Dynare, econpizza and Fair-Taylor on one model, and then how it scales.

    python benchmarks/run.py [--econpizza PYTHON] [--only peers|scaling]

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

HORIZON, LONG_HORIZON = 75, 300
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
    return max(
        abs(100 * (peer.paths[name] / model.benchmark[name] - 1) - ours.get_group(key).to_numpy())[
            :years
        ].max()
        for name, key in names.items()
    )


def whole_process_seconds() -> tuple[float, float]:
    """The first run ever, and a later one with other tax rates."""
    with tempfile.TemporaryDirectory() as folder:
        other = Path(folder) / "other.toml"
        other.write_text('[[change]]\ninstrument = "corporate_rate"\nto = 0.41\n')

        def seconds(reform: str) -> float:
            arguments = ["-m", "dynatax", "run", reform, "--no-plots", "--out", f"{folder}/out"]
            return in_new_process(arguments, cache=f"{folder}/cache")[0]

        return seconds("overall"), float(np.median([seconds(str(other)) for _ in range(5)]))


def against_peers(python: str) -> None:
    economy, overall = dynatax.load_economy("uk1980"), dynatax.load_reform("overall")
    model, result, reforms = peer_model(overall), dynatax.solve(economy, overall), new_reforms()
    first, second = whole_process_seconds()
    in_dynare = {
        setting: dynare.run(model, HORIZON, setting, repeats=9) for setting in dynare.SETTINGS
    }
    fastest = min(in_dynare, key=lambda setting: in_dynare[setting].warm)
    dynare_whole = min(
        np.median([dynare.run(model, HORIZON, s).whole for _ in range(5)]) for s in dynare.SETTINGS
    )
    warm = median_seconds(lambda: dynatax.solve(economy, next(reforms)), 200)
    in_pizza = pizza.run(model, HORIZON, python, repeats=15)
    per_draw, memory = scaling.sweep_cost(4096)
    states, iterated, sweeps, damping = fair_taylor.run(Plan.of(economy, overall))

    print("Agreement (peers end on the steady state, so at 75 years only the first ten compare)")
    long_run = dynare.run(model, LONG_HORIZON, fastest)
    longer = dynatax.solve(economy, overall, horizon=LONG_HORIZON)
    report(
        "Dynare, 300-year horizon, first 200 years, points",
        largest_gap(longer, model, long_run, 200),
        at_most=1e-6,
    )
    report(
        "Dynare, 300-year horizon, all years, points",
        largest_gap(longer, model, long_run, 300),
        at_most=1e-6,
    )
    report("econpizza, points", largest_gap(result, model, in_pizza, 10), at_most=0.002)
    report(
        "Fair-Taylor, points",
        100 * abs(states - result._solved.record.state[:HORIZON]).max(),
        at_most=1e-4,
    )
    print("Times: warm solve, whole process")
    print(
        f"  dynatax {1e3 * warm:.1f} ms, {second:.2f} s ({first:.1f} s the first time ever); {1e3 * per_draw:.2f} ms a draw"
    )
    print(f"  Dynare ({fastest}) {1e3 * in_dynare[fastest].warm:.0f} ms, {dynare_whole:.2f} s")
    print(f"  econpizza {1e3 * in_pizza.warm:.0f} ms, {in_pizza.whole:.0f} s")
    print(
        f"  Fair-Taylor {1e3 * iterated:.0f} ms ({sweeps} sweeps, damping {damping}): {iterated / warm:.0f} times dynatax"
    )
    print("Ratios")
    report("warm solve: econpizza over dynatax", in_pizza.warm / warm, at_least=10)
    report("warm solve: Dynare over dynatax", in_dynare[fastest].warm / warm, at_least=30)
    report("4,096 draws, a draw: econpizza over dynatax", in_pizza.warm / per_draw, at_least=25)
    report(
        "4,096 draws, a draw: Dynare over dynatax", in_dynare[fastest].warm / per_draw, at_least=100
    )
    report("4,096 draws, peak memory, GB", memory, at_most=2)
    report("second run over Dynare's whole process", second / dynare_whole, at_most=2.5)
    report("first run ever over Dynare's whole process", first / dynare_whole, at_most=12)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--econpizza", default=sys.executable, help="a Python that has econpizza")
    parser.add_argument("--only", choices=["peers", "scaling"])
    arguments = parser.parse_args()
    if arguments.only != "scaling":
        against_peers(arguments.econpizza)
    if arguments.only != "peers":
        scaling.main()
