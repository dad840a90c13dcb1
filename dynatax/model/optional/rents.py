"""Surplus beyond the normal return on capital: a constant share of net value added.

Rent from a fixed factor makes returns to capital and labour diminish. Rent from a markup does not.
Either way it is taxed as profit and is part of the firm's value, but is no reward for investing.
"""

from dynatax.arrays import Array, maximum
from dynatax.model.declarations import Block, Named, Parameter
from dynatax.model.optional import marginal_q


def keep_capital(base_capital: Array, capital: Array | None = None) -> Named:
    """Capital that is inferred takes the whole surplus, and leaves no rent."""
    return {"base_capital": base_capital if capital is None else capital}


def find_rents(
    base_profit: Array, normal_profit: Array, base_net_price: Array, base_output: Array,
    labour_share: Array, base_cum_value: Array, profit_tax: Array, firm_discount: Array,
    markup_share: Array = 1.0,
) -> Named:  # fmt: skip
    rent = base_profit - normal_profit
    share, multiple = rent / (base_net_price * base_output), (1 - profit_tax) / (1 - firm_discount)
    return {
        "rent_share": share,  # s
        "rent_multiple": multiple,  # the value of a unit a year
        "returns_to_scale": 1 - (1 - markup_share) * maximum(share, 0.0),
        "labour_share": labour_share / (1 - share),
        "base_cum_value": base_cum_value + multiple * rent,
    }


def add_fixed_factor(bundle: Array, returns_to_scale: Array) -> Named:
    return {"bundle": bundle**returns_to_scale}


def report_rents(net_price: Array, output: Array, rent_share: Array) -> Named:
    return {"summable": {"rents": rent_share * net_price * output}}


# fmt: off
BLOCK = Block(
    "rents",
    parameters=(
        Parameter("markup_share", "sector", "[0, 1]", None,
                  "Share of rent that comes from a markup, not a fixed factor; if absent, all "
                  "surplus is a return to capital", optional=True),
    ),
    switched_by=("markup_share",),
    needs=(marginal_q.BLOCK,),
    after={
        "find_capital": keep_capital,
        "find_shares": find_rents,
        "combine": add_fixed_factor,
        "report_firms": report_rents,
    },
)
# fmt: on
