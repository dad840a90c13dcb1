"""The model: one function of last year, this year and next year that returns named residuals.

The steady state is the same function with the three years equal.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.model import conventions, finance, firm, foreign, government, household, markets, taxes
from dynatax.model.types import Financing, Parameters, State, Switches
from dynatax.reforms.schedule import Policy


class Setting(NamedTuple):
    """What stays the same from year to year."""

    par: Parameters
    switches: Switches
    closure: Policy  # ones at the entries that the closure moves
    inherited: Financing  # the claims on firms as fixed before the news


class Year(NamedTuple):
    """Everything that happens in one year, in equilibrium or out of it."""

    last: State
    now: State
    following: State
    policy: Policy
    next_policy: Policy
    made: firm.Production
    home: household.Household
    used: markets.Uses
    traded: foreign.Trade
    financing: Financing
    paid: finance.Payouts
    bases: taxes.Bases
    composite_prices: Array
    capital_price: Array
    net_price: Array
    cash_flow: Array
    gdp: Array  # in money


def year(
    last: State, now: State, following: State, policy: Policy, next_policy: Policy, setting: Setting
) -> Year:
    par = setting.par
    policy = government.with_closure(policy, now.closure, setting.closure, par)
    next_policy = government.with_closure(next_policy, following.closure, setting.closure, par)

    sourcing = foreign.source(now, policy, par)
    capital_price = markets.capital_price(sourcing.price, policy, par)
    made = firm.produce(last.next_capital, now.next_capital, now.labour, par)
    home = household.decide(now, sourcing.price, policy, par)
    used = markets.uses(made.output, made.investment, home.volumes, policy, par)
    traded = foreign.trade(used.total, sourcing, now, policy, par, setting.switches)

    net_price = firm.net_price(traded.sale_price, sourcing.price, policy, par)
    profit = firm.profit(made, traded.sale_price, net_price, now.wage, policy)
    invested, capital = capital_price * made.investment, capital_price * made.capital
    cash_flow = firm.net_cash_flow(profit, invested, capital, last.next_pool, policy, par)
    financing = finance.finance(now.interest_rate, following.cum_value, next_policy, par)
    # Last year's claims foresaw this year, unless it brings news.
    foreseen = finance.finance(last.interest_rate, now.cum_value, policy, par)
    old = jax.tree.map(lambda a, b: jnp.where(policy.news > 0, a, b), setting.inherited, foreseen)
    paid = finance.pay_out(cash_flow, old, financing, last.interest_rate, policy, par)

    bases = taxes.Bases(
        purchases=home.good_prices * home.volumes / taxes.consumer_markup(policy),
        sales=traded.sale_price * made.sales,
        imports=now.exchange_rate * traded.imports,
        exports=traded.export_price * traded.exports,
        investment=invested,
        investment_goods=sourcing.price @ used.investment,
        other_purchases=sourcing.price @ (used.government + used.other),
        wages=now.wage * made.labour,
        taxable_earnings=household.earnings(now.wage, home, par)[1],
        profit=profit,
        pool=last.next_pool,
        capital=capital,
        interest=paid.interest,
        debt_interest=government.debt_interest(last, par),
        dividends=paid.dividends,
        gain=paid.gain,
        windfall=paid.windfall,
    )
    gdp = markets.final_demand(used, home.spending, sourcing.price, policy, par)
    gdp += foreign.net_exports(traded, now, policy)
    return Year(
        last, now, following, policy, next_policy, made, home, used, traded, financing, paid,
        bases, sourcing.price, capital_price, net_price, cash_flow, gdp,
    )  # fmt: skip


def residuals(y: Year, setting: Setting) -> dict[str, Array]:
    """The equilibrium conditions, each scaled by the size of what it balances."""
    par, now, policy = setting.par, y.now, y.policy
    convention = conventions.BY_NAME[setting.switches.convention]
    margin = conventions.Margin(
        now.next_capital,
        now.next_pool,
        now.pool_value,
        y.made.investment / y.made.capital,
        y.capital_price,
        y.traded.sale_price,
    )
    optimal_value = convention.value_at_optimum(margin, policy, y.next_policy, par)
    hiring_price = convention.hiring_price(y.net_price / par.net_price, y.traded.sale_price)
    labour_cost = now.wage * (1 + policy.payroll_rate) / (1 + par.policy.payroll_rate)
    pool_payoff = taxes.pool_payoff(y.following.pool_value, y.next_policy, par)
    next_pool = taxes.next_pool(y.bases.investment, y.bases.pool, policy, par)
    supplied = y.home.hours @ par.classes.earnings.sum(0)
    flow, _ = foreign.lending(y.last, now, par)
    return {
        "goods market": (y.made.sales - y.traded.demand) / par.output,
        "labour demand": hiring_price * y.made.output / (par.output * now.labour) - labour_cost,
        "investment rule": (y.financing.value - optimal_value) / now.next_capital,
        "firm value": (y.cash_flow + y.financing.value) / now.cum_value - 1,
        "value of the tax pool": now.pool_value * (1 + y.financing.cost_of_capital) - pool_payoff,
        "tax pool": (now.next_pool - next_pool) / par.state.next_capital,
        "labour market": y.made.labour.sum() / par.employment.sum() - supplied,
        "price anchor": par.anchor_weights @ y.composite_prices - 1,
        "balance of payments": external_surplus(y, par) / par.gdp,
        "Euler equation": household.euler_gap(now, y.following, y.next_policy, par),
        "capital flow": foreign.flow_gap(flow, now, y.following, y.next_policy, par),
        "government budget": budget_surplus(y, par) / par.gdp,
        "fiscal rule": government.fiscal_rule_gap(y.last, now, y.gdp, policy, par),
    }


def external_surplus(y: Year, par: Parameters) -> Array:
    """Receipts from abroad less payments, in home money."""
    flow, interest = foreign.lending(y.last, y.now, par)
    _, foreigners = finance.shareholders_income(y.paid, y.policy, par)
    remitted = (foreigners - par.foreign_share * y.paid.new_equity).sum()
    receipts = y.now.exchange_rate * (interest + par.foreign_transfers - flow)
    return foreign.net_exports(y.traded, y.now, y.policy) + receipts - remitted


def budget_surplus(y: Year, par: Parameters) -> Array:
    """Revenue and new debt less outlays."""
    raised = taxes.total_revenue(y.bases, y.policy, par)
    spent = government.outlays(y.composite_prices @ y.used.government, y.last, y.policy, par)
    return raised + government.new_debt(y.last, y.now, par) - spent
