"""The recipe for published accounts: keep them, and infer capital from each industry's surplus."""

import numpy as np

from dynatax.arrays import Array, where
from dynatax.calibration.steady_firm import steady_firm
from dynatax.model.declarations import Named
from dynatax.model.steps import run
from dynatax.model.year import Model
from dynatax.solver.roots import find_increasing_root

PREMIUM_RANGE = (0.0, 0.25)


def find_capital(
    gross_output: Array, intermediate: Array, compensation: Array, output_kept: Array,
    unit_profit: Array, stock_shares: Array,
) -> Named:  # fmt: skip
    surplus = output_kept * gross_output - intermediate.sum(0) - compensation
    return {"base_profit": surplus, "base_capital": surplus / (stock_shares * unit_profit).sum(0)}


def fit(
    gross_output: Array, intermediate: Array, compensation: Array, household: Array,
    government: Array, imports: Array, exports: Array, investment: Array, supplier: Array,
    investment_shares: Array, firms_goods: Array, base_adjustment: Array, payroll_tax: Array,
    consumer_markup: Array, import_markup: Array, investment_markup: Array,
) -> Named:  # fmt: skip
    output, invested = (
        gross_output + base_adjustment,
        investment_shares * investment / investment_markup,
    )
    final = (household + government) @ supplier + exports + invested
    return {
        "base_output": output,
        "base_employment": compensation / (1 + payroll_tax),
        "input_coefficients": intermediate / output,
        "base_spending": household * consumer_markup,
        # Inventories take up rounding, so that every market clears exactly.
        "stockbuilding": gross_output + import_markup * imports - intermediate.sum(1) - final,
        "base_other_investment": invested - firms_goods,
    }


def infer_premium(model: Model, known: Named) -> Array:
    """The premium that explains each given capital stock, or else total investment."""

    def excess_return(premium: Array) -> Array:
        trial = known | steady_firm(model, known | {"equity_premium": premium})
        capital = run([find_capital], trial)["base_capital"]
        if "capital" in known:
            excess = (trial["stock_shares"] * trial["unit_profit"]).sum(0)
            excess -= trial["base_profit"] / known["capital"]
        else:
            invested = (trial["unit_investment"] * trial["stock_shares"] * capital).sum()
            excess = 1 - invested / known["investment"] + 0 * premium
        # Leverage has no solution above some premium; that counts as too high.
        return where(excess == excess, excess, 1.0)

    size = model.sizes["sectors"]
    low, high = (np.full(size if "capital" in known else 1, bound) for bound in PREMIUM_RANGE)
    return find_increasing_root(excess_return, low, high) + np.zeros(size)
