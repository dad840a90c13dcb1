"""From statutory rates to the rates that firms and their owners meet, and on to revenue."""

from typing import NamedTuple

from dynatax.arrays import Array
from dynatax.economy.parameters import ASSETS
from dynatax.model.types import Parameters
from dynatax.reforms.schedule import Policy


class Bases(NamedTuple):
    """What is taxed in one year, in money."""

    purchases: Array  # by households, of each good, before tax
    sales: Array
    imports: Array  # at the border
    exports: Array
    investment: Array  # pk I, with tax
    investment_goods: Array  # the same before tax, in total
    other_purchases: Array  # the government's, and inventories
    wages: Array
    taxable_earnings: Array  # by tax band
    profit: Array
    pool: Array  # KT
    capital: Array  # pk K
    interest: Array  # paid by firms
    debt_interest: Array  # paid by the government
    dividends: Array
    gain: Array  # the windfall included
    windfall: Array  # the part of the gain that nobody expected


def corporate_rate(policy: Policy, par: Parameters) -> Array:
    """τ"""
    return par.incorporated_share * policy.corporate_rate


def gains_rate(policy: Policy, par: Parameters) -> Array:
    """τg"""
    return par.taxed_gains_share * policy.capital_gains_rate


def property_rate(policy: Policy, par: Parameters) -> Array:
    """τw"""
    return par.asset_shares[ASSETS.index("buildings")] * policy.property_rate


def dividend_kept(policy: Policy, par: Parameters) -> Array:
    """What a resident keeps of a dividend, after personal tax and the imputation credit."""
    credit = policy.dividend_credit
    return 1 - par.incorporated_share * (policy.personal_rate - credit) / (1 - credit)


def interest_relief(policy: Policy, par: Parameters) -> Array:
    """The share of interest that tax gives back, to companies and to owner-occupiers."""
    companies = policy.interest_deductibility * corporate_rate(policy, par)
    return companies + par.owner_occupied_share * policy.personal_rate


def marginal_rates(policy: Policy, par: Parameters) -> Array:
    """Each tax band moves point for point with the personal rate."""
    return par.band_rate + (policy.personal_rate - par.policy.personal_rate)


def consumer_markup(policy: Policy) -> Array:
    return (1 + policy.vat_rate) * (1 + policy.excise_rate)


def by_pool(rate: Array, par: Parameters) -> Array:
    """An allowance for each tax pool. With one pool it is the mean over the industry's assets."""
    if len(par.pool_shares) == 1:
        return (par.asset_shares * rate).sum(0)[None]
    return rate


def indexation(policy: Policy, par: Parameters) -> Array:
    return 1 + policy.pool_indexation * par.inflation


def immediate_allowance(policy: Policy, par: Parameters) -> Array:
    """f + a"""
    return (par.asset_shares * (policy.first_year_allowance + policy.initial_allowance)).sum(0)


def pool_entry(policy: Policy, par: Parameters) -> Array:
    """(1 - z)(1 - f): what a unit of investment adds to each pool."""
    pooled = 1 - by_pool(policy.first_year_allowance, par)
    return par.pool_shares * (1 - policy.investment_grant) * pooled


def allowance(investment: Array, pool: Array, policy: Policy, par: Parameters) -> Array:
    """(f + a) pk I + w̃ KT"""
    written_down = (by_pool(policy.writing_down_allowance, par) * pool).sum(0)
    return immediate_allowance(policy, par) * investment + indexation(policy, par) * written_down


def next_pool(investment: Array, pool: Array, policy: Policy, par: Parameters) -> Array:
    """G KT' = (1 - w̃) KT + (1 - z)(1 - f) pk I"""
    left = (1 - by_pool(policy.writing_down_allowance, par)) * indexation(policy, par) * pool
    return (left + pool_entry(policy, par) * investment) / par.trend


def pool_payoff(next_value: Array, next_policy: Policy, par: Parameters) -> Array:
    """τ' w̃' + (1 - w̃') A': what a unit in the pool is worth a year from now."""
    rate = by_pool(next_policy.writing_down_allowance, par)
    payoff = corporate_rate(next_policy, par) * rate + (1 - rate) * next_value
    return indexation(next_policy, par) * payoff


def revenue(bases: Bases, policy: Policy, par: Parameters) -> dict[str, Array]:
    """The yield of each tax. Grants count as a negative one."""
    return {tax: amounts.sum() for tax, amounts in _yields(bases, policy, par).items()}


def total_revenue(bases: Bases, policy: Policy, par: Parameters) -> Array:
    """The sum of `revenue`. Adding like shapes first leaves three sums to compile, not fifteen."""
    by_shape: dict[tuple[int, ...], Array] = {}
    for amounts in _yields(bases, policy, par).values():
        by_shape[amounts.shape] = by_shape.get(amounts.shape, 0) + amounts
    return sum(amounts.sum() for amounts in by_shape.values())


def _yields(bases: Bases, policy: Policy, par: Parameters) -> dict[str, Array]:
    resident = 1 - par.foreign_share
    taxable_profit = (
        bases.profit
        - allowance(bases.investment, bases.pool, policy, par)
        - policy.interest_deductibility * bases.interest
    )
    interest = ((1 - par.owner_occupied_share) * bases.interest).sum() + bases.debt_interest
    on_gains = resident * gains_rate(policy, par)
    return {
        "corporate": corporate_rate(policy, par) * taxable_profit,
        "earnings": marginal_rates(policy, par) * bases.taxable_earnings,
        "interest": policy.personal_rate * interest,
        "dividends": resident * (1 - dividend_kept(policy, par)) * bases.dividends,
        "gains": on_gains * (bases.gain - bases.windfall),
        "windfall": on_gains * (1 - par.windfall_exempt) * bases.windfall,
        "withholding": par.foreign_share * policy.withholding_rate * bases.dividends,
        "payroll": policy.payroll_rate * bases.wages,
        "property": property_rate(policy, par) * bases.capital,
        "vat": policy.vat_rate * (1 + policy.excise_rate) * bases.purchases,
        "excise": policy.excise_rate * bases.purchases,
        "output": policy.output_rate * bases.sales,
        "tariff": policy.tariff_rate * bases.imports,
        "other_products": policy.export_rate * bases.exports.sum()
        + policy.investment_goods_rate * bases.investment_goods
        + par.other_purchase_rate * bases.other_purchases,
        "grants": -policy.investment_grant * bases.investment,
    }
