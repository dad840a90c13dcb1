"""Taxes on profit and property; allowances, the tax pool, and grants."""

from typing import Any

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter, Unknown, taxed_share
from dynatax.model.steps import assessed

# fmt: off
BLOCK = Block(
    "business taxes",
    instruments=(
        Parameter("corporate_rate", "sector", "[0, 1)", None, "Tax on the profit of companies"),
        Parameter("property_rate", "sector", "[0, 0.25]", 0,
                  "Yearly tax on the value of buildings"),
        Parameter("first_year_allowance", "asset", "[0, 1.5]", 0,
                  "Share of investment deducted at once; it never enters the tax pool"),
        Parameter("initial_allowance", "asset", "[0, 1]", 0,
                  "Extra deduction in the first year; it does not reduce the tax pool"),
        Parameter("writing_down_allowance", "asset", "[0, 1]", 0,
                  "Share of the tax pool deducted each year"),
        Parameter("investment_grant", "sector", "(-1, 1)", 0, "Cash grant on investment"),
        Parameter("pool_indexation", "sector", "[0, 1]", 0,
                  "Share of inflation by which the tax pool is uprated"),
        Parameter("interest_deductibility", "sector", "[0, 1]", 1,
                  "Share of interest that companies may deduct"),
    ),
    parameters=(
        Parameter("incorporated_share", "sector", "[0, 1]", 1, "Share that pays corporate tax"),
        taxed_share("profit"),
        Parameter("property_tax_deductible", "scalar", "[0, 1]", 0,
                  "Share of property tax that is deducted from profit"),
    ),
    unknowns=(
        Unknown("pool_value", ("pools", "sectors"), 1.0, None),  # A: of one unit in the pool
        Unknown("pool", ("pools", "sectors"), "base_capital", None),  # KT′, at the year's end
    ),
)
# fmt: on


def summed(by_asset: Array, rows: int) -> Array:
    """Assets taken together, if there is one row for them all."""
    return by_asset.sum(0, keepdims=True) if rows < len(by_asset) else by_asset


def business_rates(
    corporate_rate: Array, property_rate: Array, first_year_allowance: Array,
    initial_allowance: Array, writing_down_allowance: Array, investment_grant: Array,
    pool_indexation: Array, incorporated_share: Array, inflation: Array, asset_shares: Array,
    pool_shares: Array, is_building: Array, taxed_profit_share: Array, stocks: int, pools: int,
) -> Named:  # fmt: skip
    def mean(by_asset: Array, rows: int) -> Array:
        return summed(asset_shares * by_asset, 1) if rows == 1 else by_asset

    uprating, written = 1 + pool_indexation * inflation, mean(writing_down_allowance, pools)
    pooled = 1 - mean(first_year_allowance, pools)
    taxed = incorporated_share * taxed_profit_share
    return {
        "taxed_profit": taxed,
        "profit_tax": taxed * corporate_rate,  # τ
        "property_tax": mean(is_building * property_rate, stocks),  # τw
        "at_once": mean(first_year_allowance + initial_allowance, stocks),  # f + a
        "pool_entry": pool_shares * (1 - investment_grant) * pooled,  # (1−z)(1−f)
        "written_down": uprating * written,  # w̃ u
        "carried_on": uprating * (1 - written),
    }


@assessed
def allow(
    invested: Array, last_pool: Array, at_once: Array, pool_entry: Array, written_down: Array,
    carried_on: Array, trend: Array, stocks: int,
) -> Named:  # fmt: skip
    return {
        "allowance": at_once * invested + summed(written_down * last_pool, stocks),
        "pool_due": (carried_on * last_pool + pool_entry * invested) / trend,
    }


def value_pool(
    pool: Array, pool_due: Array, pool_value: Array, next_pool_value: Array, claims: Any,
    next_profit_tax: Array, next_written_down: Array, next_carried_on: Array, base_capital: Array,
) -> Named:  # fmt: skip
    payoff = next_profit_tax * next_written_down + next_carried_on * next_pool_value
    return {
        "equations": {
            "value of the tax pool": pool_value * (1 + claims.cost_of_capital) - payoff,
            "tax pool": (pool - pool_due) / base_capital,
        }
    }


@assessed
def tax_business(
    profit: Array, allowance: Array, bond_interest: Array, stock_worth: Array, invested: Array,
    corporate_rate: Array, taxed_profit: Array, interest_deductibility: Array, property_tax: Array,
    investment_grant: Array, property_tax_deductible: Array, reported_share: Array = 1.0,
) -> Named:  # fmt: skip
    on_property = (property_tax * stock_worth).sum(0)
    deductions = interest_deductibility * bond_interest + property_tax_deductible * on_property
    taxable = profit - allowance.sum(0) - deductions
    return {
        "taxable_profit": taxable,
        "yields": {
            "corporate": corporate_rate * taxed_profit * reported_share * taxable,
            "property": on_property,
            "grants": -investment_grant * invested.sum(0),
        },
    }
