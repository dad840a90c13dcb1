"""Armington imports, export demand and supply, and capital flows."""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.model.ces import log_ces
from dynatax.model.types import Parameters, State, Switches
from dynatax.reforms.schedule import Policy


class Sourcing(NamedTuple):
    """Where a unit of home use comes from."""

    price: Array  # pq
    home_index: Array  # the home good's part in it, over the benchmark's
    imports: Array  # at the border price


class Trade(NamedTuple):
    home_sales: Array
    exports: Array  # Z
    imports: Array  # M
    export_price: Array
    sale_price: Array  # revenue per unit of output sold
    demand: Array  # the output needed for these home sales and exports


def source(now: State, policy: Policy, par: Parameters) -> Sourcing:
    """pq is the CES price of the home good p and the import, at e (1 + τm)/(1 + τm0)."""
    tariff, elasticity = 1 + par.policy.tariff_rate, par.import_elasticity
    home = jnp.log(now.price)
    imported = jnp.log(now.exchange_rate * (1 + policy.tariff_rate) / tariff)
    composite = log_ces(home, imported, par.import_share, 1 - elasticity)
    imports = par.import_share / tariff * jnp.exp(elasticity * (composite - imported))
    return Sourcing(jnp.exp(composite), jnp.exp(elasticity * (composite - home)), imports)


def trade(
    absorption: Array,
    sourcing: Sourcing,
    now: State,
    policy: Policy,
    par: Parameters,
    switches: Switches,
) -> Trade:
    home_sales = (1 - par.import_share) * sourcing.home_index * absorption
    world_price = now.exchange_rate * (1 + par.policy.export_rate) / (1 + policy.export_rate)
    imports = sourcing.imports * absorption
    if not switches.transformation:
        exports = par.exports * (world_price / now.price) ** par.export_elasticity
        return Trade(home_sales, exports, imports, now.price, now.price, home_sales + exports)

    # Supply, Z/D ∝ (px/p)^ψ, meets demand, Z ∝ (e/px)^ε, at a price px that has a closed form.
    rigidity, elasticity = 1 / par.transformation_elasticity, par.export_elasticity
    used = par.absorption > 0
    use_index = jnp.where(used, absorption, 1.0) / jnp.where(used, par.absorption, 1.0)
    log_home = jnp.log(sourcing.home_index * use_index)
    pull = elasticity * jnp.log(world_price) - log_home
    log_price = (jnp.log(now.price) + rigidity * pull) / (1 + rigidity * elasticity)
    log_exports = elasticity * (jnp.log(world_price) - log_price)
    benchmark = (1 - par.import_share) * par.absorption + par.exports
    demand = benchmark * jnp.exp(
        log_ces(log_home, log_exports, par.exports / benchmark, 1 + rigidity)
    )
    exports, export_price = par.exports * jnp.exp(log_exports), jnp.exp(log_price)
    sale_price = (now.price * home_sales + export_price * exports) / demand
    return Trade(home_sales, exports, imports, export_price, sale_price, demand)


def net_exports(traded: Trade, now: State, policy: Policy) -> Array:
    """In home money. Re-exports cancel."""
    earned = (1 + policy.export_rate) * traded.export_price @ traded.exports
    return earned - now.exchange_rate * traded.imports.sum()


def lending(last: State, now: State, par: Parameters) -> tuple[Array, Array]:
    """The outflow F - F_prev/G and the interest r̄ F_prev/G, in foreign currency."""
    held = last.foreign_assets / par.trend
    return now.foreign_assets - held, par.saver_return * held


def flow_gap(
    flow: Array, now: State, following: State, next_policy: Policy, par: Parameters
) -> Array:
    """flow = m ((1 + r̄) e'/e - 1 - (1 - τp') r), scaled to stay near 1 for any m."""
    abroad = (1 + par.saver_return) * following.exchange_rate / now.exchange_rate - 1
    at_home = (1 - next_policy.personal_rate) * now.interest_rate
    return (flow - par.capital_mobility * (abroad - at_home)) / (par.gdp + par.capital_mobility)
