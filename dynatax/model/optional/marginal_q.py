"""The first-order condition for each stock, for firms whose average q is not their marginal q."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Unknown
from dynatax.model.finance import Claims


def value_a_unit(
    unit_profit: Array, unit_loss: Array, base_marginal_cost: Array, firm_discount: Array,
    output_kept: Array, growth: Array,
) -> Named:  # fmt: skip
    return {
        "base_rental": unit_profit + output_kept * unit_loss,
        "base_cum_q": (1 + growth) * base_marginal_cost / firm_discount,
    }


def follow_q(
    cum_q: Array, next_cum_q: Array, marginal_cost: Array, claims: Claims, net_price: Array,
    output: Array, capital_tilt: Array, stock_tilt: Array, last_stock_index: Array,
    investment_rate: Array, lost_per_unit: Array, marginal_loss: Array, sale_price: Array,
    capital_price: Array, output_kept: Array, profit_tax: Array, holding_cost: Array,
    base_rental: Array, base_net_price: Array, base_output: Array, wear: Array, inflation: Array,
) -> Named:  # fmt: skip
    """q (1+Γ) = (1+π) μ′, where μ is what a unit in use brings in, and is then worth."""
    q = (1 + inflation) * next_cum_q / (1 + claims.cost_of_capital)
    value_added = net_price * output / (base_net_price * base_output)
    rental = base_rental * value_added * capital_tilt * stock_tilt / last_stock_index
    lost = output_kept * sale_price * (lost_per_unit - marginal_loss * investment_rate)
    brings = (1 - profit_tax) * (rental - lost) - holding_cost * capital_price + (1 - wear) * q
    return {"equations": {"investment rule": q - marginal_cost, "value of capital": brings - cum_q}}


BLOCK = Block(
    "marginal q",
    unknowns=(Unknown("cum_q", ("stocks", "sectors"), 1.0, None),),  # μ
    instead_of={"follow_q": follow_q},
    after={"place_firms": value_a_unit},
    excludes=("kenc1992",),
)
