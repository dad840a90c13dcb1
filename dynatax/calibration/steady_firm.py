"""A firm on a balanced growth path, per unit of capital, found by inverting its own equations."""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.model import conventions, finance, firm, taxes
from dynatax.model.types import Parameters, Switches


class SteadyFirm(NamedTuple):
    free_leverage: Array
    pool_value: Array
    pool: Array
    cum_value: Array
    profit: Array
    investment: Array
    adjustment: Array


def steady_firm(par: Parameters, switches: Switches, data: dict[str, Array]) -> SteadyFirm:
    policy, interest_rate = par.policy, data["interest_rate"]
    _, of_equity, of_debt = finance.required_returns(interest_rate, policy, par)
    gain = finance.leverage_gain(of_equity, of_debt, par)
    par = par._replace(free_leverage=jnp.sqrt((1 + data["debt_equity"]) ** 2 - gain) - 1)
    per_cum_value = finance.finance(interest_rate, 1.0, policy, par)

    # The pool, its value and the cash flow each enter one linear equation.
    invested = firm.investment(1.0, 1.0, par)
    added = taxes.next_pool(invested, 0.0, policy, par)
    pool = added / (1 - taxes.next_pool(0.0, 1.0, policy, par))
    saved = taxes.pool_payoff(0.0, policy, par)
    carried = taxes.pool_payoff(1.0, policy, par) - saved
    pool_value = saved / (1 + per_cum_value.cost_of_capital - carried)

    margin = conventions.Margin(1.0, pool, pool_value, invested, 1.0, 1.0)
    value = conventions.BY_NAME[switches.convention].value_at_optimum(margin, policy, policy, par)
    cum_value = value / per_cum_value.value
    without_profit = firm.net_cash_flow(0.0, invested, 1.0, pool, policy, par)
    profit = (cum_value - value - without_profit) / (1 - taxes.corporate_rate(policy, par))
    lost = firm.adjustment(invested, 1.0, par)
    return SteadyFirm(par.free_leverage, pool_value, pool, cum_value, profit, invested, lost)
