"""The thesis's recipe: keep capital and wages, and adjust output and consumption to fit."""

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.calibration.steady_firm import steady_firm
from dynatax.model import markets, taxes
from dynatax.model.types import Parameters, Switches
from dynatax.solver.roots import find_root


def fit(par: Parameters, switches: Switches, data: dict[str, Array]) -> tuple[Parameters, Array]:
    """The parameters that depend on the recipe, and the capital stock."""
    policy, capital = par.policy, data["capital"]
    steady = steady_firm(par, switches, data)
    coefficients = data["intermediate"] / data["gross_output"]
    kept = 1 - policy.output_rate
    earned = (steady.profit + kept * steady.adjustment) * capital
    output = (earned + (1 + policy.payroll_rate) * data["labour"]) / (kept - coefficients.sum(0))
    flows = coefficients * output

    supply = output - steady.adjustment * capital + (1 + policy.tariff_rate) * data["imports"]
    invested = markets.investment_goods(steady.investment @ capital, par)
    others = par.government * policy.government_spending + invested + data["inventories"]
    available = supply - others - par.exports

    # Households buy all of a good that no industry uses (housing). One factor scales the rest.
    observed = data["household"] @ par.supplier
    is_input = flows.sum(1) > 0
    left = jnp.where(is_input, available, 0).sum() - flows.sum()
    common = left / jnp.where(is_input, observed, 0).sum()
    scale = jnp.where(is_input, common, available / jnp.where(observed > 0, observed, 1))
    balanced = _ras(flows, jnp.where(is_input, available - scale * observed, 0))
    return par._replace(
        output=output,
        employment=data["labour"],
        input_coefficients=balanced / output,
        spending=data["household"] * (par.supplier @ scale) * taxes.consumer_markup(policy),
        other_demand=data["inventories"],
        other_investment=0.0,
    ), capital


def _ras(flows: Array, row_totals: Array) -> Array:
    """Scale rows and columns to meet new row totals and keep the column totals."""
    columns = flows.sum(0)
    used = flows.sum(1) > 0

    def scaled(log_factors: Array) -> Array:
        cells = jnp.exp(log_factors)[:, None] * flows
        return cells * columns / jnp.where(columns > 0, cells.sum(0), 1)

    def gap(log_factors: Array) -> Array:
        # Only ratios of factors matter; their sum is added to pin the level.
        missed = scaled(log_factors).sum(1) / jnp.where(used, row_totals, 1) - 1
        return jnp.where(used, missed + log_factors.sum(), log_factors)

    return scaled(find_root(gap, jnp.zeros(len(columns))))
