"""The four places where the thesis's program (`kenc1992`) departs from the exact model."""

from typing import NamedTuple

from dynatax.arrays import Array
from dynatax.model import firm, taxes
from dynatax.model.types import Parameters
from dynatax.reforms.schedule import Policy


class Margin(NamedTuple):
    """What the investment rule weighs."""

    next_capital: Array
    next_pool: Array
    pool_value: Array
    investment_rate: Array
    capital_price: Array
    sale_price: Array


class Exact:
    def pool_entry(self, policy: Policy, par: Parameters) -> Array:
        """What the firm believes a unit of investment adds to the pool."""
        return taxes.pool_entry(policy, par)

    def value_at_optimum(
        self, margin: Margin, policy: Policy, next_policy: Policy, par: Parameters
    ) -> Array:
        """The V at which marginal q, average q less the old pool's value, equals marginal cost."""
        cost = self.marginal_cost(margin, 1 - policy.output_rate, policy, par)
        old_pool = par.trend * (margin.pool_value * margin.next_pool).sum(0)
        return old_pool + (1 + par.growth) * margin.next_capital * cost

    def marginal_cost(self, margin: Margin, kept: Array, policy: Policy, par: Parameters) -> Array:
        outlay = firm.net_outlay(self.pool_entry(policy, par), margin.pool_value, policy, par)
        lost = kept * margin.sale_price * firm.marginal_adjustment(margin.investment_rate, par)
        return margin.capital_price * outlay + (1 - taxes.corporate_rate(policy, par)) * lost

    def hiring_price(self, net_price: Array, gross_price: Array) -> Array:
        """The price at which firms value the marginal product of labour."""
        return net_price

    def anchor_weights(self, absorption: Array, trade: Array) -> Array:
        return absorption / absorption.sum()


class Kenc1992(Exact):
    def pool_entry(self, policy: Policy, par: Parameters) -> Array:
        return par.pool_shares

    def value_at_optimum(
        self, margin: Margin, policy: Policy, next_policy: Policy, par: Parameters
    ) -> Array:
        old_pool = (margin.next_pool * taxes.pool_payoff(margin.pool_value, next_policy, par)).sum(
            0
        )
        cost = self.marginal_cost(margin, 1.0, policy, par)
        return par.trend * (old_pool + margin.next_capital * cost)

    def hiring_price(self, net_price: Array, gross_price: Array) -> Array:
        return gross_price

    def anchor_weights(self, absorption: Array, trade: Array) -> Array:
        return (trade > 0) / (trade > 0).sum()


BY_NAME = {"exact": Exact(), "kenc1992": Kenc1992()}
