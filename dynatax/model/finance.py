"""The cost of capital, optimal leverage, and what the firms' owners receive."""

from typing import NamedTuple

from dynatax.arrays import Array, sqrt, where
from dynatax.model.declarations import Block, Named, Parameter, Unknown
from dynatax.model.taxes.personal import Owners

# fmt: off
BLOCK = Block(
    "finance",
    parameters=(
        Parameter("agency_cost", "sector", "(0, 100]", None,
                  "Slope of the cost of leverage", fraction=False),
        Parameter("equity_premium", "sector", "[-0.05, 0.5]", None,
                  "After-tax return on shares over that on bonds; if absent, inferred",
                  optional=True),
        Parameter("debt_equity", "sector", "[0, 10]", None, "Debt over equity"),
    ),
    unknowns=(Unknown("cum_value", ("sectors",), base=None),),  # NCF + V
)
# fmt: on


class Market(NamedTuple):
    """What investors ask of each industry, whatever the year."""

    saver_return: Array  # r̄: the base year's after-tax interest rate, also the world's
    equity_premium: Array  # ep
    agency_cost: Array  # κ
    free_leverage: Array  # γ̄
    trend: Array  # G


class Claims(NamedTuple):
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


def required_returns(rate: Array, taxes: Owners, market: Market) -> tuple[Array, Array, Array]:
    """The dividend yield d, the cost of equity re and the cost of debt rd."""
    keep, gain_kept, premium = taxes.dividend_kept, 1 - taxes.on_gains, market.equity_premium
    dividend_yield = (market.saver_return + premium - gain_kept * (market.trend - 1)) / keep
    wanted = (1 - taxes.on_interest) * rate + premium
    cost_of_equity = dividend_yield + (wanted - keep * dividend_yield) / gain_kept
    return dividend_yield, cost_of_equity, (1 - taxes.interest_relief) * rate


def leverage_gain(cost_of_equity: Array, cost_of_debt: Array, market: Market) -> Array:
    """(1+γ)² − (1+γ̄)² at the γ that minimises the cost of capital."""
    return 2 * (cost_of_equity - cost_of_debt) / market.agency_cost


def claims_on(cum_value: Array, rate: Array, taxes: Owners, market: Market) -> Claims:
    """Value what the firm will be worth in a year, and split it at the cheapest leverage."""
    dividend_yield, of_equity, of_debt = required_returns(rate, taxes, market)
    free = market.free_leverage
    leverage = sqrt((1 + free) ** 2 + leverage_gain(of_equity, of_debt, market)) - 1
    agency_rate = market.agency_cost / 2 * (leverage - free) ** 2
    cost = (of_equity + of_debt * leverage + agency_rate) / (1 + leverage)
    equity = market.trend * cum_value / ((1 + cost) * (1 + leverage))
    return Claims(equity, leverage * equity, leverage, dividend_yield, of_equity, cost, agency_rate)


def value_firm(
    cash_flow: Array, cum_value: Array, next_cum_value: Array, interest: Array,
    next_owners: Owners, market: Market,
) -> Named:  # fmt: skip
    claims = claims_on(next_cum_value, interest, next_owners, market)
    return {
        "claims": claims,
        "equations": {"firm value": (cash_flow + claims.value) / cum_value - 1},
    }


def pay_out(
    cash_flow: Array, cum_value: Array, claims: Claims, inherited: Claims, news: Array,
    last_interest: Array, owners: Owners, market: Market,
) -> Named:  # fmt: skip
    """Bondholders get what was promised; shareholders get the rest, surprises included."""
    # Last year's claims foresaw this year, unless it brings news.
    foreseen = claims_on(cum_value, last_interest, owners, market)
    old = Claims(*(where(news > 0, a, b) for a, b in zip(inherited, foreseen, strict=True)))
    equity, bonds = old.equity / market.trend, old.bonds / market.trend
    interest, agency = last_interest * bonds, old.agency_rate * equity
    dividends, net_interest = old.dividend_yield * equity, (1 - owners.interest_relief) * interest
    gain = cash_flow + claims.value - bonds - net_interest - agency - equity - dividends
    # Without news the gain is the expected one, so the windfall is zero by construction.
    windfall = news * (gain - (old.cost_of_equity - old.dividend_yield) * equity)
    return {
        "bond_interest": interest,
        "bonds_held": bonds,  # since last year
        "agency": agency,
        "firm_windfall": windfall,
        # These five are the residents'.
        "dividends": dividends,
        "gain": gain,  # the windfall included
        "windfall": windfall,
        "equity_held": equity,
        "equity": claims.equity,
    }


def report_finance(claims: Claims, firm_windfall: Array) -> Named:
    return {
        "summable": {"firm_value": claims.value, "windfall": firm_windfall},
        "by_sector": {"debt_equity": claims.leverage, "cost_of_capital": claims.cost_of_capital},
        "totals": {
            "debt_equity": claims.bonds.sum() / claims.equity.sum(),
            "cost_of_capital": claims.cost_of_capital @ claims.value / claims.value.sum(),
        },
    }
