"""The closure, the budget and the rule for debt."""

from dynatax.arrays import Array, choose
from dynatax.model.types import Parameters, State
from dynatax.reforms.schedule import AMOUNTS, Policy


def with_closure(policy: Policy, closure: Array, direction: Policy, par: Parameters) -> Policy:
    """The rates in force: the statutory ones, with the closure's instrument moved.

    A rate moves by `closure` points, and an amount by that share of benchmark GDP.
    """
    moves = {
        name: getattr(policy, name) + closure * moved * (par.gdp if name in AMOUNTS else 1.0)
        for name, moved in direction._asdict().items()
        if moved is not None
    }
    return policy._replace(**moves)


def debt_interest(last: State, par: Parameters) -> Array:
    return last.interest_rate * last.debt / par.trend


def new_debt(last: State, now: State, par: Parameters) -> Array:
    return now.debt - last.debt / par.trend


def outlays(purchases: Array, last: State, policy: Policy, par: Parameters) -> Array:
    """Purchases with their tax, transfers, the lump sum and interest."""
    handed_out = policy.transfers + par.lump_sum + policy.lump_sum
    return (1 + par.other_purchase_rate) * purchases + handed_out + debt_interest(last, par)


def fiscal_rule_gap(last: State, now: State, gdp: Array, policy: Policy, par: Parameters) -> Array:
    """While deficits are borrowed the closure rests; then it steers debt to its target."""
    target = choose(policy.debt_follows_gdp, policy.debt_target * gdp, par.state.debt)
    steering = (now.debt - target) - (1 - policy.debt_speed) * (last.debt - target)
    return choose(policy.borrowing, now.closure, steering / par.gdp)
