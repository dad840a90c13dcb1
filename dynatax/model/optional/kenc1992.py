"""The four places where the thesis's program departs from the exact model."""

from dynatax.arrays import Array
from dynatax.model import firm
from dynatax.model.declarations import Block, Named
from dynatax.model.taxes.business import summed


def cost_investment(
    capital_price: Array, sale_price: Array, marginal_loss: Array, pool_value: Array,
    pool_shares: Array, at_once: Array, profit_tax: Array, investment_grant: Array, stocks: int,
) -> Named:  # fmt: skip
    """As if all investment entered the pool, and lost output bore no tax."""
    rates = (at_once, profit_tax, investment_grant, 1.0, stocks)
    return firm.cost_investment(
        capital_price, sale_price, marginal_loss, pool_value, pool_shares, *rates
    )


def value_stocks(
    marginal_cost: Array, stock_index: Array, base_stock: Array, pool: Array, pool_value: Array,
    next_profit_tax: Array, next_written_down: Array, next_carried_on: Array, trend: Array,
    stocks: int,
) -> Named:  # fmt: skip
    payoff = next_profit_tax * next_written_down + next_carried_on * pool_value
    new_stock = base_stock * stock_index * marginal_cost
    return {"optimal_value": trend * (summed(pool * payoff, stocks) + new_stock)}


def hire(
    sale_price: Array, output: Array, labour_index: Array, labour_tilt: Array, wage: Array,
    payroll_tax: Array, base_output: Array, base_payroll_tax: Array,
) -> Named:  # fmt: skip
    """Labour is valued at the gross price, times a fixed share of value added."""
    base = (1.0, base_output, base_payroll_tax)
    return firm.hire(sale_price, output, labour_index, labour_tilt, wage, payroll_tax, *base)


def find_shares(
    labour_share: Array, base_net_price: Array, value_added: Array, gross_output: Array,
    imports: Array, exports: Array,
) -> Named:  # fmt: skip
    traded = imports + exports > 0
    return {
        "labour_share": labour_share * base_net_price * gross_output / value_added,
        "anchor_weights": traded / traded.sum(),
    }


BLOCK = Block(
    "kenc1992",
    switched_by=("kenc1992",),
    instead_of={"cost_investment": cost_investment, "value_stocks": value_stocks, "hire": hire},
    after={"find_shares": find_shares},
)
