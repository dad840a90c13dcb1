"""Production, cash flow and q-theory investment, for all industries at once.

Capital has a row for each stock: one, unless assets are told apart. Stocks and labour are held as
indices, so that an industry may have none of one.
"""

from dynatax.arrays import Array, ratio
from dynatax.model.declarations import ASSETS, Block, Named, Parameter, Unknown, amount
from dynatax.model.finance import Claims
from dynatax.model.taxes.business import summed

# fmt: off
BLOCK = Block(
    "firms",
    parameters=(
        Parameter("adjustment_cost", "sector", "(0, 500]", None,
                  "Slope of the cost of installing capital", fraction=False),
        Parameter("adjustment_free_rate", "sector", "[-1, 1]", None,
                  "Investment rate with no adjustment cost; if absent, growth plus depreciation",
                  optional=True),
        Parameter("depreciation", "sector", "(0, 1)", None, "Economic depreciation"),
        Parameter("business_share", "sector", "[0, 1]", None,
                  "Share of private investment that is business investment; if absent, all but "
                  "that of housing and public_services", optional=True),
        *(Parameter(f"share_{asset}", "sector", "[0, 1]", 0, f"Share of {asset} in capital")
          for asset in ASSETS),
    ),
    accounts=(
        Parameter("gross_output", "sector", "(0, inf)", None, "Output at basic prices",
                  fraction=False),
        Parameter("capital", "sector", "(0, inf)", None, "Capital stock; if absent, inferred",
                  fraction=False, optional=True),
        amount("labour", "sector", "Wages before payroll tax", recipe="thesis"),
        amount("value_added", "sector", "Value added, for the kenc1992 convention",
               recipe="thesis"),
        amount("compensation", "sector", "Wages with payroll tax", recipe="accounts"),
        amount("investment", "scalar", "Fixed investment at purchasers' prices",
               recipe="accounts"),
    ),
    unknowns=(
        Unknown("labour_index", ("sectors",)),  # L
        Unknown("stock_index", ("stocks", "sectors")),  # K′, chosen this year
    ),
)
# fmt: on


def invest(
    last_stock_index: Array, stock_index: Array, base_stock: Array, capital_price: Array,
    growth: Array, wear: Array, steepness: Array, free_rate: Array,
) -> Named:  # fmt: skip
    rate = (1 + growth) * stock_index / last_stock_index - (1 - wear)
    stock = base_stock * last_stock_index
    lost = steepness / 2 * (rate - free_rate) ** 2
    return {
        "stock": stock,  # K, in use this year
        "investment_rate": rate,
        "installed": rate * stock,  # I
        "invested": capital_price * rate * stock,  # the same in money
        "stock_worth": capital_price * stock,
        "lost_per_unit": lost,
        "marginal_loss": steepness * (rate - free_rate),
        "adjustment": (lost * stock).sum(0),  # own output, lost to installing capital
    }


def pool_capital(last_stock_index: Array) -> Named:
    """A tilt is a factor's share in costs, over the base year's."""
    return {"capital_index": last_stock_index[0], "stock_tilt": 1.0}


def combine(capital_index: Array, labour_index: Array, labour_share: Array) -> Named:
    bundle = capital_index * (labour_index / capital_index) ** labour_share
    return {"bundle": bundle, "labour_tilt": 1.0, "capital_tilt": 1.0}


def produce(
    bundle: Array, labour_index: Array, base_output: Array, base_employment: Array
) -> Named:
    return {"output": base_output * bundle, "employment": base_employment * labour_index}


def net_inputs(
    sale_price: Array, input_prices: Array, input_coefficients: Array, output_kept: Array
) -> Named:
    return {"net_price": output_kept * sale_price - input_prices @ input_coefficients}


def earn_profit(
    output: Array, adjustment: Array, employment: Array, net_price: Array, sale_price: Array,
    wage: Array, output_kept: Array, payroll_tax: Array,
) -> Named:  # fmt: skip
    wages, lost = wage * employment, output_kept * sale_price * adjustment
    return {
        "wages": wages,
        "turnover": sale_price * (output - adjustment),
        "profit": net_price * output - lost - (1 + payroll_tax) * wages,
    }


def collect_cash(
    profit: Array, invested: Array, stock_worth: Array, allowance: Array, profit_tax: Array,
    property_tax: Array, property_tax_deductible: Array, investment_grant: Array,
) -> Named:  # fmt: skip
    holding = property_tax * (1 - property_tax_deductible * profit_tax)
    by_stock = profit_tax * allowance - holding * stock_worth - (1 - investment_grant) * invested
    return {
        "holding_cost": holding,
        "stock_cash_flow": by_stock,
        "cash_flow": (1 - profit_tax) * profit + by_stock.sum(0),
    }


def hire(
    net_price: Array, output: Array, labour_index: Array, labour_tilt: Array, wage: Array,
    payroll_tax: Array, base_net_price: Array, base_output: Array, base_payroll_tax: Array,
) -> Named:  # fmt: skip
    product = net_price * output * labour_tilt / (base_net_price * base_output * labour_index)
    cost = wage * (1 + payroll_tax) / (1 + base_payroll_tax)
    return {"equations": {"labour demand": product - cost}}


def cost_investment(
    capital_price: Array, sale_price: Array, marginal_loss: Array, pool_value: Array,
    pool_entry: Array, at_once: Array, profit_tax: Array, investment_grant: Array,
    output_kept: Array, stocks: int,
) -> Named:  # fmt: skip
    """n = 1 − z − τ(f+a) − (1−z)(1−f) A is the price of investing, after grants and allowances."""
    outlay = 1 - investment_grant - profit_tax * at_once - summed(pool_entry * pool_value, stocks)
    lost = (1 - profit_tax) * output_kept * sale_price * marginal_loss
    return {"net_outlay": outlay, "marginal_cost": capital_price * outlay + lost}


def value_stocks(
    marginal_cost: Array, stock_index: Array, base_stock: Array, pool: Array, pool_value: Array,
    growth: Array, trend: Array, stocks: int,
) -> Named:  # fmt: skip
    """The V at which marginal q, average q less the old pool's value, equals marginal cost."""
    old_pool = trend * summed(pool_value * pool, stocks)
    return {"optimal_value": old_pool + (1 + growth) * base_stock * stock_index * marginal_cost}


def follow_q(claims: Claims, optimal_value: Array, stock_index: Array, base_stock: Array) -> Named:
    gap = (claims.value - optimal_value[0]) / (base_stock * stock_index)[0]
    return {"equations": {"investment rule": gap}}


def report_firms(
    installed: Array, stock: Array, output: Array, adjustment: Array, employment: Array,
    net_outlay: Array, claims: Claims, wear: Array, inflation: Array, profit_tax: Array,
    business_share: Array, payroll_tax: Array, pool_value: Array,
) -> Named:  # fmt: skip
    """The required return is King and Fullerton's, and means something in a steady state."""
    user_cost = net_outlay * (claims.cost_of_capital + wear - inflation) / (1 - profit_tax)
    return {
        "summable": {
            "investment": installed.sum(0),
            "business_investment": business_share * installed.sum(0),
            "capital": stock.sum(0),
            "output": output - adjustment,
            "employment": employment,
        },
        "detail": {
            "required_return": ratio(((user_cost - wear) * stock).sum(0), stock.sum(0)),
            "payroll_tax": payroll_tax,
            "pool_value": pool_value,
        },
    }
