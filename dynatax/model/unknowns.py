"""A year's unknowns and equations as flat vectors, which is how the solver sees them.

The vector holds deviations from the benchmark, so zero is the benchmark in any economy.
"""

import jax.numpy as jnp
import numpy as np

from dynatax.arrays import Array
from dynatax.model.types import Parameters, State

CLOSURE = -1  # its place in the vector


def count(sectors: int, pools: int) -> int:
    return (4 + 2 * pools) * sectors + 7


def state_of(vector: Array, par: Parameters) -> State:
    base = par.state
    sizes = [np.size(field) for field in base]
    parts = jnp.split(vector, np.cumsum(sizes)[:-1])
    x = State(*(part.reshape(np.shape(field)) for part, field in zip(parts, base, strict=True)))
    return State(
        price=jnp.exp(x.price),
        labour=jnp.exp(x.labour),
        next_capital=base.next_capital * jnp.exp(x.next_capital),
        cum_value=base.cum_value * jnp.exp(x.cum_value),
        pool_value=base.pool_value + x.pool_value,
        next_pool=base.next_pool + base.next_capital * x.next_pool,
        wage=jnp.exp(x.wage),
        exchange_rate=jnp.exp(x.exchange_rate),
        interest_rate=base.interest_rate + x.interest_rate,
        marginal_utility=jnp.exp(x.marginal_utility),
        foreign_assets=par.gdp * x.foreign_assets,
        debt=base.debt + par.gdp * x.debt,
        closure=x.closure,
    )


def flatten(residuals: dict[str, Array]) -> Array:
    return jnp.concatenate([jnp.ravel(residual) for residual in residuals.values()])
