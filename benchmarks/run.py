"""dynatax against Dynare, econpizza and Fair-Taylor on one model, and then how it scales.

    python benchmarks/run.py [--econpizza PYTHON] [--only peers|scaling] [--rounds N]

Dynare needs `octave` and `dynare` on this machine. Run nothing else meanwhile.
"""

import argparse
import sys

import numpy as np
import scaling
import waiting
from measuring import report
from peers import dynare, fair_taylor, pizza
from peers.equations import PeerModel, peer_model
from peers.timing import PeerRun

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


def one_round(model: PeerModel, python: str) -> tuple[waiting.Times, PeerRun]:
    """Every solver once, so that a slow spell of the machine falls on all alike."""
    times = {
        "Dynare": min(dynare.run(model, HORIZON, s, repeats=9).warm for s in dynare.SETTINGS),
        "Dynare whole": min(
            np.median([dynare.run(model, HORIZON, setting).whole for _ in range(3)])
            for setting in dynare.SETTINGS
        ),
    }
    times |= waiting.one_round()
    in_pizza = pizza.run(model, HORIZON, python, repeats=15)
    return times | {"econpizza": in_pizza.warm, "econpizza whole": in_pizza.whole}, in_pizza


def against_peers(python: str, rounds: int) -> None:
    overall = dynatax.load_reform("overall")
    model = peer_model(overall)
    measured, in_pizza = zip(*(one_round(model, python) for _ in range(rounds)), strict=True)
    states, iterated, sweeps = fair_taylor.run(Plan.of(dynatax.load_economy("uk1980"), overall))
    check_agreement(model, in_pizza[0], states)
    t = {name: min(times[name] for times in measured) for name in measured[0]}
    print(f"Seconds, each the best of {rounds} rounds")
    for name, seconds in (t | {f"Fair-Taylor, in {sweeps} sweeps": iterated}).items():
        print(f"  {name:<70}{seconds:>10.3g}")
    print("Ratios")
    waiting.report_targets(t)
    report("econpizza over a solve", t["econpizza"] / t["uk1980 solve"], at_least=10)
    report("econpizza over a draw", t["econpizza"] / t["uk1980 draw"], at_least=25)
    report("Fair-Taylor over a solve", iterated / t["uk1980 solve"], at_least=1)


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
