"""Ways in which a calibrated benchmark can make no economic sense."""

from collections.abc import Sequence

import numpy as np

from dynatax.arrays import Array
from dynatax.calibration.base_year import benchmark_financing
from dynatax.errors import InputError
from dynatax.model.types import Parameters

MAX_IMBALANCE = 0.001  # of a good's supply; inventories take up less than this

# In the order in which they cause one another, so the first one found is the one to mend.
_ADVICE = {
    "impatience": "the after-tax interest rate, (1 - personal_rate) interest_rate, does not exceed "
    "nominal growth, so wealth is infinite. Raise interest_rate, or lower growth or inflation",
    "leverage": "no cost of leverage explains debt_equity in {}. Raise agency_cost or debt_equity, "
    "or lower equity_premium",
    "value": "the value of {} is not finite and positive: its cost of capital is below nominal "
    "growth, or investing costs less than nothing. Raise equity_premium or interest_rate, or lower "
    "adjustment_free_rate or the allowances",
    "surplus": "{} has no surplus to pay for capital. Check its output, inputs, wages and taxes",
    "demand": "the accounts leave negative home demand for the good of {}. Check its exports, or "
    "move the parameters closer to the economy's own",
    "imbalance": "supply and demand for the good of {} differ by more than 0.1%. Balance them, for "
    "instance through its inventories",
    "equilibrium": "the benchmark is no equilibrium: the accounts cannot be balanced with these "
    "parameters. Move them closer to the economy's own",
}


def find_faults(par: Parameters, data: dict[str, Array], error: Array) -> dict[str, Array]:
    """Flags, by industry where that applies. Each test is written so that NaN fails it."""
    value = benchmark_financing(par).value
    supply = par.output + data["imports"]
    sound = {
        "impatience": par.discount < 1,
        "leverage": par.free_leverage >= -1,
        "value": (value > 0) & (par.state.cum_value > value) | (par.state.next_capital < 0),
        "surplus": (par.state.next_capital > 0) & (par.net_price > 0) & (par.labour_share < 1),
        "demand": ((par.spending < 0) @ par.supplier == 0)
        & (par.import_share >= 0)
        & (par.import_share <= 1 + 1e-9),
        "imbalance": abs(par.other_demand - data["inventories"]) <= MAX_IMBALANCE * supply,
        "equilibrium": error < 1e-10,
    }
    return {name: ~holds for name, holds in sound.items()}


def check_base_year(faults: dict[str, Array], sectors: Sequence[str], where: str) -> None:
    for name, advice in _ADVICE.items():
        if faults[name].any():
            sector = sectors[int(np.argmax(faults[name]))]
            raise InputError(f"{where}: no steady state fits, because {advice.format(sector)}.")
