"""The parameters for which the data are a balanced growth path, with all prices 1."""

import numpy as np

from dynatax.arrays import Array, ratio, stack, where
from dynatax.calibration import national, thesis
from dynatax.calibration.steady_firm import steady_firm
from dynatax.model.declarations import ASSETS, Named, Unknown
from dynatax.model.finance import Market, claims_on
from dynatax.model.household import Shares
from dynatax.model.steps import prefixed, run
from dynatax.model.taxes.personal import Owners
from dynatax.model.year import Model

_RECIPES = {"thesis": thesis, "accounts": national}


def calibrate(data: Named, policy: Named, model: Model) -> Named:
    """What calibration adds to the data. Blocks hook their own steps to those named here."""
    recipe = _RECIPES[model.switches.recipe]
    known = data | model.sizes | policy | prefixed("base_", policy)
    found = prefixed("base_", policy) | run(model.steps(lay_out), known)
    rates = model.rates(policy, known)
    found |= prefixed("base_", rates)
    known |= found | rates | prefixed("next_", rates)
    found |= run(model.steps(find_returns), known)
    if "equity_premium" not in known:
        known["equity_premium"] = national.infer_premium(model, known)
    firm = steady_firm(model, known)
    known |= firm
    found |= firm | {"equity_premium": known["equity_premium"]}
    found |= run(model.steps(recipe.find_capital, place_firms, recipe.fit, find_shares), known)
    found |= {f"base_{u.name}": _filled(u, model) for u in model.unknowns if u.base is not None}
    return found | _closing_sums(data | found, policy, model)


def lay_out(
    growth: Array, inflation: Array, depreciation: Array, adjustment_cost: Array,
    share_machinery: Array, share_buildings: Array, share_vehicles: Array,
    share_intangibles: Array, investment_good_share: Array, government: Array, supplier: Array,
    classes: Shares, pools: int, adjustment_free_rate: Array | None = None,
) -> Named:  # fmt: skip
    """What needs no calibrating, in the shapes that the year uses."""
    assets = stack(share_machinery, share_buildings, share_vehicles, share_intangibles)
    assets = assets / assets.sum(0)
    goods = investment_good_share / investment_good_share.sum()
    free_rate = growth + depreciation if adjustment_free_rate is None else adjustment_free_rate
    return {
        "trend": (1 + growth) * (1 + inflation),  # G
        "asset_shares": assets,
        "is_building": np.equal(ASSETS, "buildings")[:, None] * 1.0,
        "pool_shares": assets if pools > 1 else np.ones(assets[:1].shape),
        "stock_shares": np.ones(assets[:1].shape),
        "wear": depreciation[None],  # δ
        "steepness": adjustment_cost[None],  # α1
        "free_rate": free_rate[None],  # α0
        "investment_shares": goods,
        "stock_goods": goods[None],
        "government_shares": ratio(government @ supplier, government.sum()),
        "band_shares": classes.earnings.sum(0),
        "band_exempt": classes.exempt.sum(0),
    }


def find_returns(interest_rate: Array, interest_tax: Array, trend: Array, ies: Array) -> Named:
    saver_return = (1 - interest_tax) * interest_rate
    return {
        "base_interest": interest_rate,
        "saver_return": saver_return,
        "discount": trend / (1 + saver_return),  # for detrended values, and for utility
        "utility_power": 1 - 1 / ies,
    }


def place_firms(
    base_capital: Array, stock_shares: Array, unit_profit: Array, unit_cum_value: Array,
    unit_pool: Array, unit_loss: Array, unit_investment: Array, stock_goods: Array,
    investment_markup: Array,
) -> Named:  # fmt: skip
    """From a unit of each stock to the whole of it."""
    stock = stock_shares * base_capital
    return {
        "base_stock": stock,
        "base_cum_value": (unit_cum_value * stock).sum(0),
        "base_pool": unit_pool * stock,
        "normal_profit": (unit_profit * stock).sum(0),
        "base_adjustment": (unit_loss * stock).sum(0),
        "firms_investment": (unit_investment * stock).sum(),
        "firms_goods": (unit_investment * stock).sum(1) @ stock_goods / investment_markup,
    }


def find_shares(
    base_output: Array, base_employment: Array, base_spending: Array, stockbuilding: Array,
    base_other_investment: Array, firms_goods: Array, input_coefficients: Array, imports: Array,
    exports: Array, government: Array, supplier: Array, classes: Shares,
    income_elasticity: Array, government_debt: Array, marginal_rate: Array, payroll_tax: Array,
    output_kept: Array, consumer_markup: Array, import_markup: Array, export_markup: Array,
    investment_markup: Array, other_markup: Array,
) -> Named:  # fmt: skip
    investment, others = firms_goods + base_other_investment, government @ supplier + stockbuilding
    households = (base_spending / consumer_markup) @ supplier
    absorption = input_coefficients @ base_output + households + investment + others
    gdp = base_spending.sum() + (investment_markup * investment + other_markup * others).sum()
    gdp += (export_markup * exports - imports).sum()
    net_price, labour_force = output_kept - input_coefficients.sum(0), base_employment.sum()
    marginal = income_elasticity * base_spending
    return {
        "base_net_price": net_price,
        "labour_share": (1 + payroll_tax) * base_employment / (net_price * base_output),
        "labour_force": labour_force,
        "base_pay_tax": marginal_rate * labour_force,
        "base_tax_spared": marginal_rate * labour_force,
        "base_surplus": classes.discretionary @ base_spending,
        "marginal_shares": marginal / marginal.sum(),
        "base_absorption": absorption,
        "import_share": import_markup * imports / where(absorption > 0, absorption, 1),
        "anchor_weights": absorption / absorption.sum(),
        "base_gdp": gdp,
        "base_debt": government_debt * gdp,
    }


def base_claims(
    base_cum_value: Array, base_interest: Array, base_owners: Owners, market: Market
) -> Named:
    return {"inherited": claims_on(base_cum_value, base_interest, base_owners, market)}


def _filled(unknown: Unknown, model: Model) -> Array:
    return np.full([model.sizes[axis] for axis in unknown.axes], unknown.base)


def base_year(par: Named, policy: Named, model: Model) -> Named:
    state = {u.name: par[f"base_{u.name}"] for u in model.unknowns}
    return model.year(state, state, state, policy, policy, par | {"closure_moves": {}})


def close_accounts(equations: Named, base_gdp: Array) -> Named:
    """The lump sum closes the budget, and transfers from abroad the balance of payments."""
    return {
        "usual_lump_sum": base_gdp * equations["government budget"],
        "foreign_transfers": -base_gdp * equations["balance of payments"],
    }


def _closing_sums(par: Named, policy: Named, model: Model) -> Named:
    par |= {"usual_lump_sum": 0.0, "foreign_transfers": 0.0}
    found = run([base_claims], par)
    return found | run(model.steps(close_accounts), base_year(par, policy, model))
