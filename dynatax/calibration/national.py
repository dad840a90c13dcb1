"""The recipe for published accounts: keep them, and infer capital from each industry's surplus."""

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.calibration.steady_firm import steady_firm
from dynatax.model import markets, taxes
from dynatax.model.types import Parameters, Switches
from dynatax.solver.roots import find_increasing_root

PREMIUM_RANGE = (0.0, 0.25)


def fit(par: Parameters, switches: Switches, data: dict[str, Array]) -> tuple[Parameters, Array]:
    """The parameters that depend on the recipe, and the capital stock."""
    policy, sales, flows = par.policy, data["gross_output"], data["intermediate"]
    surplus = (1 - policy.output_rate) * sales - flows.sum(0) - data["compensation"]
    if "equity_premium" not in data:
        par = par._replace(equity_premium=_premium(par, switches, data, surplus))
    steady = steady_firm(par, switches, data)
    capital = surplus / steady.profit
    output = sales + steady.adjustment * capital
    # Inventories take up rounding, so that every market clears exactly.
    supply = sales + (1 + policy.tariff_rate) * data["imports"]
    final = (data["household"] + data["government"]) @ par.supplier + par.exports
    inventories = supply - flows.sum(1) - final - markets.investment_goods(data["investment"], par)
    return par._replace(
        output=output,
        employment=data["compensation"] / (1 + policy.payroll_rate),
        input_coefficients=flows / output,
        spending=data["household"] * taxes.consumer_markup(policy),
        other_demand=inventories,
        other_investment=data["investment"] - steady.investment @ capital,
    ), capital


def _premium(par: Parameters, switches: Switches, data: dict[str, Array], surplus: Array) -> Array:
    """The premium that explains each given capital stock, or else total investment."""

    def excess_return(premium: Array) -> Array:
        steady = steady_firm(par._replace(equity_premium=premium), switches, data)
        if "capital" in data:
            excess = steady.profit - surplus / data["capital"]
        else:
            invested = steady.investment @ (surplus / steady.profit)
            excess = 1 - invested / data["investment"] + 0 * premium
        # Leverage has no solution above some premium; that counts as too high.
        return jnp.where(jnp.isnan(excess), 1.0, excess)

    size = len(surplus) if "capital" in data else 1
    low, high = (jnp.full(size, bound) for bound in PREMIUM_RANGE)
    return jnp.broadcast_to(find_increasing_root(excess_return, low, high), surplus.shape)
