"""What the equations are written in. Everything is detrended; see docs/model.md."""

from dataclasses import dataclass
from typing import NamedTuple

import jax

from dynatax.arrays import Array
from dynatax.economy.households import Shares
from dynatax.reforms.schedule import Policy


@jax.tree_util.register_static
@dataclass(frozen=True)
class Switches:
    """Choices that change the form of the equations, and so the compiled program."""

    recipe: str  # how the benchmark is calibrated
    convention: str
    pool_per_asset: bool  # one tax pool is exact unless writing-down rates differ by asset
    transformation: bool  # whether exports can fetch a price of their own


class State(NamedTuple):
    """One year's unknowns."""

    price: Array  # p: home price of each industry's good
    labour: Array  # L over its benchmark
    next_capital: Array  # K', chosen this year
    cum_value: Array  # NCF + V: the firm's value before this year's payments
    pool_value: Array  # A: tax value of one unit in the pool, by pool and industry
    next_pool: Array  # KT', by pool and industry
    wage: Array  # w
    exchange_rate: Array  # e: home price of foreign currency
    interest_rate: Array  # r: from this year to the next
    marginal_utility: Array  # of a saver's money, 1 at the benchmark
    foreign_assets: Array  # F, in foreign currency
    debt: Array  # the government's, at the end of the year
    closure: Array  # how far the closure's instrument moves


class Financing(NamedTuple):
    """The claims on each industry, as fixed at the end of a year."""

    equity: Array  # E
    bonds: Array  # B
    leverage: Array  # γ
    dividend_yield: Array  # d
    cost_of_equity: Array  # re
    cost_of_capital: Array  # Γ
    agency_rate: Array  # agency cost per unit of equity

    @property
    def value(self) -> Array:
        return self.equity + self.bonds


class Parameters(NamedTuple):
    """The calibrated economy. Levels are the benchmark's, where all prices are 1."""

    policy: Policy
    growth: Array  # g
    inflation: Array  # π
    # Firms
    depreciation: Array  # δ
    adjustment_cost: Array  # α1
    adjustment_free_rate: Array  # α0
    input_coefficients: Array  # x, goods in rows
    investment_shares: Array
    pool_shares: Array  # of investment, by pool and industry
    asset_shares: Array  # of investment, by asset and industry
    # Finance
    saver_return: Array  # r̄: the benchmark after-tax interest rate, also the world's
    equity_premium: Array  # ep
    agency_cost: Array  # κ
    incorporated_share: Array
    owner_occupied_share: Array  # o
    taxed_gains_share: Array
    foreign_share: Array  # of equity
    # Households and government
    ies: Array  # σ
    labour_elasticity: Array
    supplier: Array  # ones that tie each consumer good (rows) to its industry
    government: Array  # purchases from each industry, per unit of government spending
    other_purchase_rate: Array
    windfall_exempt: Array
    classes: Shares
    band_rate: Array
    # The world
    import_elasticity: Array
    export_elasticity: Array
    transformation_elasticity: Array
    capital_mobility: Array  # m
    exports: Array  # Z0
    re_exports: Array
    # The rest is filled in by calibration, step by step.
    free_leverage: Array = None  # γ̄
    state: State = None  # type: ignore[assignment]
    output: Array = None  # Y
    employment: Array = None  # L
    labour_share: Array = None  # α
    net_price: Array = None  # pn
    spending: Array = None  # on each consumer good, with tax
    marginal_shares: Array = None  # of spending above subsistence
    other_demand: Array = None  # inventories and other investment, fixed in volume
    other_investment: Array = None  # the part of it that the accounts call fixed investment
    absorption: Array = None  # home use of each good, imports included
    import_share: Array = None
    anchor_weights: Array = None
    gdp: Array = None
    lump_sum: Array = 0.0
    foreign_transfers: Array = 0.0  # what pays for the benchmark's trade gap, in foreign currency

    @property
    def trend(self) -> Array:
        """G: the growth factor of values."""
        return (1 + self.growth) * (1 + self.inflation)

    @property
    def discount(self) -> Array:
        """The discount factor for detrended values, and for utility."""
        return self.trend / (1 + self.saver_return)
