"""Work, spending and saving, for two classes: savers, and those who live hand to mouth.

Utility depends on the surplus X: consumption above subsistence, less the cost of extra hours.
Hours then depend on the wage alone, and every saver's X grows at one rate, so both add up exactly.
"""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.economy.households import Shares
from dynatax.model import taxes
from dynatax.model.types import Parameters, State
from dynatax.reforms.schedule import Policy


class Flows(NamedTuple):
    """Changes from the benchmark, in money, per unit of each field of `Shares`."""

    heads: Array
    earnings: Array
    exempt: Array
    transfers: Array
    wealth: Array
    purchases: Array
    discretionary: Array


class Household(NamedTuple):
    price_index: Array  # Pc
    good_prices: Array  # consumer prices over the benchmark's
    hours: Array  # over the benchmark's, by tax band
    effort: Array  # the cost of those extra hours, in consumption, per unit of earnings
    flows: Flows
    surplus: Array  # X, by class
    volumes: Array  # of each good, at benchmark consumer prices

    @property
    def spending(self) -> Array:
        return self.good_prices @ self.volumes


def resources(shares: Shares, flows: Flows, spending: Array) -> Array:
    """The money that households with these shares have for their surplus, if they save nothing."""
    by_total = shares.heads * flows.heads + shares.transfers * flows.transfers
    by_band = shares.earnings @ flows.earnings + shares.exempt @ flows.exempt
    needs = shares.purchases @ flows.purchases
    return (
        by_total
        + by_band
        + needs
        + shares.wealth * flows.wealth
        + shares.discretionary @ (spending + flows.discretionary)
    )


def work(wage: Array, price_index: Array, policy: Policy, par: Parameters) -> tuple[Array, Array]:
    """Hours are the after-tax real wage, over its benchmark, to the power of the elasticity."""
    kept, elasticity = 1 - par.band_rate, par.labour_elasticity
    real_wage = wage * (1 - taxes.marginal_rates(policy, par)) / (kept * price_index)
    hours = real_wage**elasticity
    effort = kept * elasticity / (1 + elasticity) * (hours * real_wage - 1)
    return hours, effort * par.employment.sum()


def decide(now: State, composite_prices: Array, policy: Policy, par: Parameters) -> Household:
    """Savers spend as their marginal utility says; the others spend what they get."""
    markup = taxes.consumer_markup(policy) / taxes.consumer_markup(par.policy)
    prices = (par.supplier @ composite_prices) * markup
    index = jnp.exp(par.marginal_shares @ jnp.log(prices))
    hours, effort = work(now.wage, index, policy, par)
    rates, labour = taxes.marginal_rates(policy, par), par.employment.sum()
    flows = Flows(
        heads=policy.lump_sum + par.foreign_transfers * (now.exchange_rate - 1),
        earnings=((1 - rates) * now.wage * hours - (1 - par.band_rate)) * labour - index * effort,
        exempt=(rates - par.band_rate) * labour,
        transfers=policy.transfers - par.policy.transfers,
        wealth=0.0,  # those who live hand to mouth have none, and savers are not bound by this
        purchases=par.spending * (1 - prices),
        discretionary=par.spending * (par.marginal_shares @ prices - 1),
    )
    benchmark = par.classes.discretionary @ par.spending
    savers = benchmark[0] * (now.marginal_utility * index) ** -par.ies
    surplus = jnp.stack([savers, resources(par.classes, flows, par.spending)[1] / index])
    above_needs = surplus.sum() + par.classes.earnings.sum(0) @ effort
    volumes = par.spending + par.marginal_shares * (index * above_needs / prices - benchmark.sum())
    return Household(index, prices, hours, effort, flows, surplus, volumes)


def earnings(wage: Array, home: Household, par: Parameters) -> tuple[Array, Array]:
    """Earnings, and the taxable part of them, by tax band."""
    labour = par.employment.sum()
    earned = wage * home.hours * par.classes.earnings.sum(0) * labour
    return earned, earned - par.classes.exempt.sum(0) * labour


def euler_gap(now: State, following: State, next_policy: Policy, par: Parameters) -> Array:
    """λ (1 + r̄) = λ' (1 + (1 - τp') r): the Euler equation, with β calibrated to r̄."""
    reward = 1 + (1 - next_policy.personal_rate) * now.interest_rate
    return following.marginal_utility * reward / (now.marginal_utility * (1 + par.saver_return)) - 1
