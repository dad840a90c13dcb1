"""Production, cash flow and q-theory investment, for all industries at once."""

from typing import NamedTuple

from dynatax.arrays import Array
from dynatax.model import taxes
from dynatax.model.types import Parameters
from dynatax.reforms.schedule import Policy


class Production(NamedTuple):
    capital: Array  # K, in use this year
    labour: Array  # L
    output: Array  # Y
    investment: Array  # I
    adjustment: Array  # own output lost to installing capital

    @property
    def sales(self) -> Array:
        return self.output - self.adjustment


def investment(capital: Array, next_capital: Array, par: Parameters) -> Array:
    """I = (1 + g) K' - (1 - δ) K"""
    return (1 + par.growth) * next_capital - (1 - par.depreciation) * capital


def adjustment(invested: Array, capital: Array, par: Parameters) -> Array:
    """(α1/2)(I/K - α0)² K"""
    return par.adjustment_cost / 2 * (invested / capital - par.adjustment_free_rate) ** 2 * capital


def marginal_adjustment(investment_rate: Array, par: Parameters) -> Array:
    """α1 (I/K - α0)"""
    return par.adjustment_cost * (investment_rate - par.adjustment_free_rate)


def produce(
    capital: Array, next_capital: Array, labour_index: Array, par: Parameters
) -> Production:
    """Cobb-Douglas, written in indices so that an industry may have no labour at all."""
    capital_index = capital / par.state.next_capital
    output = par.output * capital_index * (labour_index / capital_index) ** par.labour_share
    invested = investment(capital, next_capital, par)
    lost = adjustment(invested, capital, par)
    return Production(capital, par.employment * labour_index, output, invested, lost)


def net_price(sale_price: Array, input_prices: Array, policy: Policy, par: Parameters) -> Array:
    """pn = (1 - τy) p - Σ x pq"""
    return (1 - policy.output_rate) * sale_price - input_prices @ par.input_coefficients


def profit(made: Production, sale_price: Array, net: Array, wage: Array, policy: Policy) -> Array:
    """pn Y - (1 - τy) p adj - (1 + τl) w L"""
    lost = (1 - policy.output_rate) * sale_price * made.adjustment
    return net * made.output - lost - (1 + policy.payroll_rate) * wage * made.labour


def net_cash_flow(
    profit: Array, invested: Array, capital: Array, pool: Array, policy: Policy, par: Parameters
) -> Array:
    """(1 - τ) profit + τ allowance - τw pk K - (1 - z) pk I, with I and K in money."""
    tax_rate = taxes.corporate_rate(policy, par)
    return (
        (1 - tax_rate) * profit
        + tax_rate * taxes.allowance(invested, pool, policy, par)
        - taxes.property_rate(policy, par) * capital
        - (1 - policy.investment_grant) * invested
    )


def net_outlay(entry: Array, pool_value: Array, policy: Policy, par: Parameters) -> Array:
    """1 - z - τ(f + a) - entry A: the cost of a unit of investment after grants and allowances."""
    at_once = taxes.corporate_rate(policy, par) * taxes.immediate_allowance(policy, par)
    return 1 - policy.investment_grant - at_once - (entry * pool_value).sum(0)
