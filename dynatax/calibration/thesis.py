"""The thesis's recipe: keep capital and wages, and adjust output and consumption to fit."""

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.model.declarations import Named
from dynatax.solver.roots import find_root


def find_capital(capital: Array, unit_profit: Array, stock_shares: Array) -> Named:
    return {"base_capital": capital, "base_profit": (stock_shares * unit_profit).sum(0) * capital}


def fit(
    gross_output: Array, intermediate: Array, labour: Array, household: Array, government: Array,
    inventories: Array, imports: Array, exports: Array, supplier: Array, base_profit: Array,
    base_adjustment: Array, firms_goods: Array, payroll_tax: Array, output_kept: Array,
    consumer_markup: Array, import_markup: Array,
) -> Named:  # fmt: skip
    coefficients = intermediate / gross_output
    earned = base_profit + output_kept * base_adjustment + (1 + payroll_tax) * labour
    output = earned / (output_kept - coefficients.sum(0))
    flows = coefficients * output
    supply = output - base_adjustment + import_markup * imports
    available = supply - government @ supplier - firms_goods - inventories - exports

    # Households buy all of a good that no industry uses (housing). One factor scales the rest.
    observed = household @ supplier
    is_input = flows.sum(1) > 0
    left = jnp.where(is_input, available, 0).sum() - flows.sum()
    common = left / jnp.where(is_input, observed, 0).sum()
    scale = jnp.where(is_input, common, available / jnp.where(observed > 0, observed, 1))
    balanced = _ras(flows, jnp.where(is_input, available - scale * observed, 0))
    return {
        "base_output": output,
        "base_employment": labour,
        "input_coefficients": balanced / output,
        "base_spending": household * (supplier @ scale) * consumer_markup,
        "stockbuilding": inventories,
        "base_other_investment": 0 * firms_goods,
    }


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
