"""The steps of calibration that every recipe shares."""

import jax.numpy as jnp

from dynatax.arrays import Array, choose
from dynatax.calibration import national, thesis
from dynatax.calibration.steady_firm import steady_firm
from dynatax.economy.households import Population
from dynatax.economy.parameters import ASSETS
from dynatax.model import conventions, finance, firm, markets
from dynatax.model.types import Financing, Parameters, State, Switches
from dynatax.model.year import Setting, budget_surplus, external_surplus, year
from dynatax.reforms.schedule import LUMP_SUM_CLOSURE, base_policy

_RECIPES = {"thesis": thesis.fit, "accounts": national.fit}


def calibrate(data: dict[str, Array], population: Population, switches: Switches) -> Parameters:
    """Parameters for which the data are a balanced growth path, with all prices 1."""
    par, capital = _RECIPES[switches.recipe](_given(data, population, switches), switches, data)
    policy, ones = par.policy, jnp.ones_like(capital)
    steady = steady_firm(par, switches, data)
    used = markets.uses(par.output, steady.investment * capital, par.spending, policy, par)
    absorption = used.total
    trade_balance = (1 + policy.export_rate) * par.exports.sum() - data["imports"].sum()
    gdp = markets.final_demand(used, par.spending.sum(), ones, policy, par) + trade_balance
    convention = conventions.BY_NAME[switches.convention]
    net_price = firm.net_price(ones, ones, policy, par)
    value_added = data.get("value_added", 0.0) / data["gross_output"]
    labour_cost = (1 + policy.payroll_rate) * par.employment
    marginal = population.income_elasticity * par.spending
    par = par._replace(
        free_leverage=steady.free_leverage,
        net_price=net_price,
        labour_share=labour_cost / (convention.hiring_price(net_price, value_added) * par.output),
        marginal_shares=marginal / marginal.sum(),
        absorption=absorption,
        import_share=(1 + policy.tariff_rate)
        * data["imports"]
        / jnp.where(absorption > 0, absorption, 1),
        anchor_weights=convention.anchor_weights(absorption, data["imports"] + par.exports),
        gdp=gdp,
        state=State(
            price=ones,
            labour=ones,
            next_capital=capital,
            cum_value=steady.cum_value * capital,
            pool_value=steady.pool_value,
            next_pool=steady.pool * capital,
            wage=1.0,
            exchange_rate=1.0,
            interest_rate=data["interest_rate"],
            marginal_utility=1.0,
            foreign_assets=0.0,
            debt=data["government_debt"] * gdp,
            closure=0.0,
        ),
    )
    return _with_accounts_closed(par, switches)


def benchmark_financing(par: Parameters) -> Financing:
    return finance.finance(par.state.interest_rate, par.state.cum_value, par.policy, par)


def _with_accounts_closed(par: Parameters, switches: Switches) -> Parameters:
    """The lump sum closes the budget, and transfers from abroad the balance of payments."""
    setting = Setting(par, switches, LUMP_SUM_CLOSURE, benchmark_financing(par))
    benchmark = year(par.state, par.state, par.state, par.policy, par.policy, setting)
    return par._replace(
        lump_sum=budget_surplus(benchmark, par), foreign_transfers=-external_surplus(benchmark, par)
    )


def _given(data: dict[str, Array], population: Population, switches: Switches) -> Parameters:
    """The parameters that need no calibrating."""
    policy = base_policy(data)
    assets = jnp.stack([data[f"share_{asset}"] for asset in ASSETS])
    assets /= assets.sum(0)
    spent = policy.government_spending
    derived = {
        "policy": policy,
        "adjustment_free_rate": data.get(
            "adjustment_free_rate", data["growth"] + data["depreciation"]
        ),
        "equity_premium": data.get("equity_premium"),
        "input_coefficients": None,
        "investment_shares": data["investment_good_share"] / data["investment_good_share"].sum(),
        "asset_shares": assets,
        "pool_shares": assets if switches.pool_per_asset else jnp.ones_like(assets[:1]),
        "saver_return": (1 - policy.personal_rate) * data["interest_rate"],
        "government": data["government"] @ data["supplier"] / jnp.where(spent > 0, spent, 1),
        "classes": population.classes,
        "band_rate": choose(
            population.band_is_personal, policy.personal_rate, population.band_rate
        ),
    }
    required = [name for name in Parameters._fields if name not in Parameters._field_defaults]
    return Parameters(**{name: (data | derived)[name] for name in required})
