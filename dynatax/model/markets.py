"""Who buys each good, and what that adds up to."""

from typing import NamedTuple

from dynatax.arrays import Array
from dynatax.model import taxes
from dynatax.model.types import Parameters
from dynatax.reforms.schedule import Policy


class Uses(NamedTuple):
    """Home use of each industry's good, in volume."""

    intermediate: Array
    households: Array
    government: Array
    investment: Array
    other: Array

    @property
    def total(self) -> Array:
        return self.intermediate + self.households + self.government + self.investment + self.other


def uses(output: Array, investment: Array, volumes: Array, policy: Policy, par: Parameters) -> Uses:
    """`volumes` and `investment` are at benchmark purchasers' prices, so tax is taken out."""
    return Uses(
        intermediate=par.input_coefficients @ output,
        households=(volumes / taxes.consumer_markup(par.policy)) @ par.supplier,
        government=par.government * policy.government_spending,
        investment=investment_goods(investment.sum() + par.other_investment, par),
        other=par.other_demand,
    )


def investment_goods(investment: Array, par: Parameters) -> Array:
    return par.investment_shares * investment / (1 + par.policy.investment_goods_rate)


def capital_price(composite_prices: Array, policy: Policy, par: Parameters) -> Array:
    """pk = Σ share pq, with any change in the tax on investment goods."""
    tax = (1 + policy.investment_goods_rate) / (1 + par.policy.investment_goods_rate)
    return tax * (par.investment_shares @ composite_prices)


def final_demand(
    used: Uses, spending: Array, prices: Array, policy: Policy, par: Parameters
) -> Array:
    """Consumption, government purchases, investment and inventories, at purchasers' prices."""
    others = (1 + par.other_purchase_rate) * (used.government + used.other)
    return spending + prices @ (others + (1 + policy.investment_goods_rate) * used.investment)
