"""What is reported of a year: the variables in paths.csv, and the household's own accounts."""

from typing import NamedTuple

from dynatax.arrays import Array
from dynatax.model import conventions, finance, firm, foreign, government, household, markets, taxes
from dynatax.model.types import Parameters
from dynatax.model.year import Setting, Year


class Receipts(NamedTuple):
    """What households have to spend, by source: after tax, and after buying new assets."""

    labour: Array
    shareholders: Array
    bondholders: Array  # of firms, the government and foreigners
    transfers: Array  # from the government, the lump sum included
    other: Array  # from abroad, less fixed purchases of inventories and other investment


def receipts(y: Year, par: Parameters) -> Receipts:
    policy, paid, e = y.policy, y.paid, y.now.exchange_rate
    earned, taxable = household.earnings(y.now.wage, y.home, par)
    residents, _ = finance.shareholders_income(paid, policy, par)
    flow, from_abroad = foreign.lending(y.last, y.now, par)
    interest = (1 - policy.personal_rate) * (paid.interest.sum() + y.bases.debt_interest)
    lent = paid.new_bonds.sum() + government.new_debt(y.last, y.now, par)
    return Receipts(
        labour=(earned - taxes.marginal_rates(policy, par) * taxable).sum(),
        shareholders=(residents + paid.agency - (1 - par.foreign_share) * paid.new_equity).sum(),
        bondholders=interest - lent + e * (from_abroad - flow),
        transfers=policy.transfers + par.lump_sum + policy.lump_sum,
        other=e * par.foreign_transfers - fixed_purchases(y, par),
    )


def fixed_purchases(y: Year, par: Parameters) -> Array:
    inventories = (1 + par.other_purchase_rate) * (y.composite_prices @ y.used.other)
    return inventories + y.capital_price * par.other_investment


def walras_residual(y: Year, par: Parameters) -> Array:
    """The household's budget over its spending. No equation imposes it, yet it must hold."""
    return sum(receipts(y, par)) / y.home.spending - 1


def real_capital_income(y: Year, par: Parameters) -> tuple[Array, Array, Array]:
    """After tax, windfalls and the part that only makes up for inflation.

    Residents' from all assets, foreigners' from shares, and residents' from abroad.
    """
    paid, policy, inflation = y.paid, y.policy, par.inflation
    expected = paid._replace(gain=paid.gain - paid.windfall, windfall=0.0)
    residents, foreigners = finance.shareholders_income(expected, policy, par)
    erosion = inflation * (y.financing.equity - paid.new_equity)
    bonds = (y.financing.bonds - paid.new_bonds).sum() + y.last.debt / par.trend
    on_bonds = ((1 - policy.personal_rate) * y.last.interest_rate - inflation) * bonds
    from_abroad = (par.saver_return - inflation) * y.last.foreign_assets / par.trend
    from_abroad *= y.now.exchange_rate
    on_shares = (residents + paid.agency - (1 - par.foreign_share) * erosion).sum()
    abroad = (foreigners - par.foreign_share * erosion).sum()
    return on_shares + on_bonds + from_abroad, abroad, from_abroad


def required_return(y: Year, setting: Setting) -> Array:
    """King and Fullerton's pre-tax real return on a marginal investment, in a steady state."""
    par = setting.par
    entry = conventions.BY_NAME[setting.switches.convention].pool_entry(y.policy, par)
    outlay = firm.net_outlay(entry, y.now.pool_value, y.policy, par)
    user_cost = y.financing.cost_of_capital + par.depreciation - par.inflation
    return outlay * user_cost / (1 - taxes.corporate_rate(y.policy, par)) - par.depreciation


def variables(y: Year, par: Parameters) -> tuple[dict[str, Array], dict[str, Array]]:
    """The reported variables by industry, and for the whole economy."""
    made, traded, financing = y.made, y.traded, y.financing
    additive = {
        "investment": made.investment,
        "capital": made.capital,
        "firm_value": financing.value,
        "output": made.sales,
        "employment": made.labour,
        "exports": traded.exports + par.re_exports,
        "imports": traded.imports + par.re_exports,
        "windfall": y.paid.windfall,
    }
    by_sector = additive | {
        "debt_equity": financing.leverage,
        "cost_of_capital": financing.cost_of_capital,
        "price": y.now.price,
        "export_price": traded.export_price,
    }
    ones = y.composite_prices**0
    volume = markets.final_demand(y.used, y.home.volumes.sum(), ones, par.policy, par)
    exported = (1 + par.policy.export_rate) * traded.exports.sum()
    deflator = (y.gdp - foreign.net_exports(traded, y.now, y.policy)) / volume
    _, to_foreigners, from_abroad = real_capital_income(y, par)
    revenue = taxes.revenue(y.bases, y.policy, par)
    totals = {name: value.sum() for name, value in additive.items()} | {
        "debt_equity": financing.bonds.sum() / financing.equity.sum(),
        "cost_of_capital": financing.cost_of_capital @ financing.value / financing.value.sum(),
        "consumption": y.home.volumes.sum() + index_gap(y, par),
        "gdp": volume + exported - traded.imports.sum(),
        "nominal_gdp": y.gdp,
        "national_income": (y.gdp + from_abroad - to_foreigners) / deflator,
        "wage": y.now.wage,
        "consumer_prices": y.home.price_index,
        "interest_rate": y.now.interest_rate,
        "exchange_rate": y.now.exchange_rate,
        "export_premium": (traded.export_price - y.now.price) @ traded.exports,
        "foreign_assets": y.now.foreign_assets,
        "government_debt": y.now.debt,
        "lump_sum": par.lump_sum + y.policy.lump_sum,
        "closure": y.now.closure,
        "revenue": sum(revenue.values()),
    }
    return by_sector, totals | {f"revenue_{tax}": value for tax, value in revenue.items()}


def index_gap(y: Year, par: Parameters) -> Array:
    """The Cobb-Douglas index of spending above subsistence, less the plain sum of its volumes."""
    benchmark = par.classes.discretionary.sum(0) @ par.spending
    above_needs = y.home.volumes - par.spending + par.marginal_shares * benchmark
    return (y.home.good_prices / y.home.price_index - 1) @ above_needs
