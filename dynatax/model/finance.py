"""The cost of capital, optimal leverage, and what the firms' owners receive."""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.model import taxes
from dynatax.model.types import Financing, Parameters
from dynatax.reforms.schedule import Policy


class Payouts(NamedTuple):
    """One year's payments on last year's claims, before personal tax."""

    interest: Array
    dividends: Array
    agency: Array
    gain: Array
    windfall: Array
    new_equity: Array  # the rise in the value of shares
    new_bonds: Array


def required_returns(
    interest_rate: Array, next_policy: Policy, par: Parameters
) -> tuple[Array, Array, Array]:
    """The dividend yield d, the cost of equity re and the cost of debt rd."""
    keep = taxes.dividend_kept(next_policy, par)
    gain_kept = 1 - taxes.gains_rate(next_policy, par)
    dividend_yield = (par.saver_return + par.equity_premium - gain_kept * (par.trend - 1)) / keep
    wanted = (1 - next_policy.personal_rate) * interest_rate + par.equity_premium
    cost_of_equity = dividend_yield + (wanted - keep * dividend_yield) / gain_kept
    cost_of_debt = (1 - taxes.interest_relief(next_policy, par)) * interest_rate
    return dividend_yield, cost_of_equity, cost_of_debt


def leverage_gain(cost_of_equity: Array, cost_of_debt: Array, par: Parameters) -> Array:
    """(1 + γ)² - (1 + γ̄)² at the γ that minimises the cost of capital."""
    return 2 * (cost_of_equity - cost_of_debt) / par.agency_cost


def finance(
    interest_rate: Array, next_cum_value: Array, next_policy: Policy, par: Parameters
) -> Financing:
    """Value the firm, V (1 + Γ) = G (NCF' + V'), and split it at the cheapest leverage."""
    dividend_yield, of_equity, of_debt = required_returns(interest_rate, next_policy, par)
    leverage = jnp.sqrt((1 + par.free_leverage) ** 2 + leverage_gain(of_equity, of_debt, par)) - 1
    agency_rate = par.agency_cost / 2 * (leverage - par.free_leverage) ** 2
    cost = (of_equity + of_debt * leverage + agency_rate) / (1 + leverage)
    equity = par.trend * next_cum_value / ((1 + cost) * (1 + leverage))
    return Financing(
        equity, leverage * equity, leverage, dividend_yield, of_equity, cost, agency_rate
    )


def pay_out(
    cash_flow: Array,
    old: Financing,
    new: Financing,
    old_rate: Array,
    policy: Policy,
    par: Parameters,
) -> Payouts:
    """Bondholders get what was promised; shareholders get the rest, surprises included."""
    equity, bonds = old.equity / par.trend, old.bonds / par.trend
    interest = old_rate * bonds
    dividends = old.dividend_yield * equity
    agency = old.agency_rate * equity
    net_interest = (1 - taxes.interest_relief(policy, par)) * interest
    gain = cash_flow + new.value - bonds - net_interest - agency - equity - dividends
    # Without news the gain is the expected one, so the windfall is zero by construction.
    windfall = policy.news * (gain - (old.cost_of_equity - old.dividend_yield) * equity)
    return Payouts(
        interest, dividends, agency, gain, windfall, new.equity - equity, new.bonds - bonds
    )


def shareholders_income(paid: Payouts, policy: Policy, par: Parameters) -> tuple[Array, Array]:
    """Dividends and gains after tax: the residents', and the foreigners'."""
    taxed_gain = paid.gain - par.windfall_exempt * paid.windfall
    at_home = taxes.dividend_kept(policy, par) * paid.dividends
    at_home += paid.gain - taxes.gains_rate(policy, par) * taxed_gain
    abroad = (1 - policy.withholding_rate) * paid.dividends + paid.gain
    return (1 - par.foreign_share) * at_home, par.foreign_share * abroad
