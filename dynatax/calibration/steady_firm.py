"""A firm on a balanced growth path, per unit of each stock, found by inverting its own steps."""

from dynatax.arrays import sqrt
from dynatax.model import finance, firm
from dynatax.model.declarations import Named
from dynatax.model.steps import run
from dynatax.model.taxes import business
from dynatax.model.year import Model


def steady_firm(model: Model, known: Named) -> Named:
    rate, owners, trend = known["interest_rate"], known["owners"], known["trend"]
    asked = (known["saver_return"], known["equity_premium"], known["agency_cost"])
    market = finance.Market(*asked, None, trend)
    _, of_equity, of_debt = finance.required_returns(rate, owners, market)
    gain = finance.leverage_gain(of_equity, of_debt, market)
    market = market._replace(free_leverage=sqrt((1 + known["debt_equity"]) ** 2 - gain) - 1)
    per_cum_value = finance.claims_on(1.0, rate, owners, market)

    # The pool, its value and the cash flow each enter one linear equation.
    ones = ("last_stock_index", "stock_index", "base_stock", "capital_price", "sale_price")
    unit = known | dict.fromkeys(ones, 1.0) | {"profit": 0.0}
    run([firm.invest], unit)
    carried, tax_rate = known["carried_on"], known["profit_tax"]
    unit["last_pool"] = unit["pool"] = known["pool_entry"] * unit["invested"] / (trend - carried)
    saved = tax_rate * known["written_down"]
    unit["pool_value"] = saved / (1 + per_cum_value.cost_of_capital - carried)
    run(model.steps(firm.cost_investment, firm.value_stocks), unit)
    run([business.allow, firm.collect_cash], unit)
    cum_value = unit["optimal_value"] / per_cum_value.value
    return {
        "market": market,
        "firm_discount": per_cum_value.value,  # G/(1+Γ)
        "base_pool_value": unit["pool_value"],
        "base_marginal_cost": unit["marginal_cost"],
        "unit_pool": unit["pool"],
        "unit_cum_value": cum_value,
        "unit_profit": (cum_value - unit["optimal_value"] - unit["stock_cash_flow"])
        / (1 - tax_rate),
        "unit_investment": unit["invested"],
        "unit_loss": unit["lost_per_unit"],
    }
