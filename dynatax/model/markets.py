"""Who buys each good, what that adds up to, and the prices at which markets clear."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter, Unknown

# fmt: off
BLOCK = Block(
    "markets",
    parameters=(
        Parameter("growth", "scalar", "[-0.02, 0.15]", None, "Trend growth of output"),
        Parameter("inflation", "scalar", "[-0.02, 0.5]", None, "Trend inflation"),
    ),
    accounts=(
        Parameter("inventories", "sector", "(-inf, inf)", 0, "Additions to stocks", fraction=False),
        Parameter("investment_good_share", "sector", "[0, 1]", None,
                  "The good's share in investment"),
    ),
    unknowns=(Unknown("price", ("sectors",)), Unknown("wage")),  # p, w
)
# fmt: on


def price_capital(
    input_prices: Array, stock_goods: Array, capital_markup: Array, base_investment_markup: Array,
    base_other_investment: Array,
) -> Named:  # fmt: skip
    """Other investment is the goods that the accounts call so, and firms' stocks do not need."""
    before_tax = (stock_goods @ input_prices)[:, None] / base_investment_markup
    return {
        "capital_price": capital_markup * before_tax,
        "capital_goods_price": before_tax,
        "other_investment": base_other_investment,
    }


def use_goods(
    output: Array, installed: Array, invested: Array, volumes: Array, spending: Array,
    other_investment: Array, stockbuilding: Array, government_spending: Array,
    input_prices: Array, capital_goods_price: Array, input_coefficients: Array, supplier: Array,
    stock_goods: Array, government_shares: Array, base_consumer_markup: Array,
    investment_markup: Array, base_investment_markup: Array, other_markup: Array,
) -> Named:  # fmt: skip
    """Home use of each industry's good, in volume, and what is paid for the final part of it."""
    government_goods = government_shares * government_spending
    households = (volumes / base_consumer_markup) @ supplier
    investment = installed.sum(1) @ stock_goods / base_investment_markup + other_investment
    final = households + government_goods + investment + stockbuilding
    public, stocks, other = (
        input_prices @ goods for goods in (government_goods, stockbuilding, other_investment)
    )
    fixed_purchases = other_markup * stocks + investment_markup * other
    return {
        "absorption": input_coefficients @ output + final,
        "government_goods": government_goods,
        "capital_goods": (capital_goods_price * installed).sum(0),  # before tax, by buyer
        "other_capital_goods": other,
        "other_purchases": public + stocks,
        "fixed_purchases": fixed_purchases,  # which households pay for
        "home_demand": spending + other_markup * public + invested.sum() + fixed_purchases,
    }


def clear_goods(
    output: Array, adjustment: Array, demand: Array, base_output: Array, input_prices: Array,
    anchor_weights: Array, home_demand: Array, net_exports: Array,
) -> Named:  # fmt: skip
    return {
        "gdp": home_demand + net_exports,  # in money
        "equations": {
            "goods market": (output - adjustment - demand) / base_output,
            "price anchor": anchor_weights @ input_prices - 1,
        },
    }


def clear_labour(employment: Array, labour_force: Array, hours: Array, band_shares: Array) -> Named:
    return {"equations": {"labour market": employment.sum() / labour_force - hours @ band_shares}}


def report_totals(
    summable: Named, volumes: Array, installed: Array, other_investment: Array,
    government_goods: Array, stockbuilding: Array, exported: Array, imported: Array, gdp: Array,
    home_demand: Array, income_from_abroad: Named, wage: Array, other_markup: Array,
    base_investment_markup: Array, base_export_markup: Array,
) -> Named:  # fmt: skip
    """Volumes are at the base year's purchasers' prices."""
    demand = volumes.sum() + installed.sum() + base_investment_markup * other_investment.sum()
    demand = demand + other_markup * (government_goods + stockbuilding).sum()
    totals = {
        "gdp": demand + base_export_markup * exported.sum() - imported.sum(),
        "nominal_gdp": gdp,
        "national_income": (gdp + sum(income_from_abroad.values())) * demand / home_demand,
        "wage": wage,
    }
    return {"by_sector": summable, "totals": {n: x.sum() for n, x in summable.items()} | totals}
