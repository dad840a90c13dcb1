"""The exact core model, written out again from docs/model.md, for Dynare and econpizza.

Only the calibrated numbers come from dynatax. The peers get the smallest system that gives the
paths: with a lump-sum closure and no capital flows, the government's accounts can be left out.
Equations are in Dynare's notation. K and KT are the stocks chosen in the year.
"""

from dataclasses import dataclass

import numpy as np

import dynatax
from dynatax.engine.base_year import base_year_of
from dynatax.engine.problem import Plan
from dynatax.engine.timeline import rows_of
from dynatax.model import taxes
from dynatax.reforms.knobs import numbers_of

INDUSTRY = """
pq# = ((1-ms#)*p#^(1-sig#) + ms#*e^(1-sig#))^(1/(1-sig#))
Y# = Y0#*(L#/L0#)^al#*(K#(-1)/K0#)^(1-al#)
(1+tl#)*w*L# = al#*PN*Y#
I# = (1+g)*K# - (1-dep#)*K#(-1)
GG*KT# = (1-wd#)*KT#(-1) + (1-z#)*(1-f#)*pk*I#
NCF# = (1-tau#)*((1-al#)*PN*Y# - (1-ty#)*p#*ADJ) + tau#*((f#+a#)*pk*I# + wd#*KT#(-1)) \
- tw#*pk*K#(-1) - (1-z#)*pk*I#
(1+gam#)^2 = (1+gbar#)^2 + 2*(RE - RD)/kap#
Gam#*(1+gam#) = RE + RD*gam# + kap#/2*(gam#-gbar#)^2
V#*(1+Gam#) = GG*(NCF#(+1) + V#(+1))
A#*(1+Gam#) = tau#*wd# + (1-wd#)*A#(+1)
(V# - GG*A#*KT#)/((1+g)*K#) = pk*(1 - z# - tau#*(f#+a#) - (1-z#)*(1-f#)*A#) \
+ (1-tau#)*(1-ty#)*p#*a1#*(I#/K#(-1) - a0#)
Y# - ADJ = (1-ms#)*(pq#/p#)^sig#*USE + Z0#*(e/p#)^eps#
"""
TERMS = {
    "ADJ": "(a1#/2*(I#/K#(-1) - a0#)^2*K#(-1))",
    "RE": "(dy# + ((1-tp)*r + ep# - keep#*dy#)/(1-tg#))",
    "RD": "((1 - tau# - oo#*tp)*r)",
}


@dataclass
class PeerModel:
    equations: list[str]
    parameters: dict[str, float]
    benchmark: dict[str, float]  # of every variable; money is in units of benchmark GDP
    sectors: tuple[str, ...]


def peer_model(reform: dynatax.Reform) -> PeerModel:
    """For a permanent reform from the base year that leaves tariffs alone."""
    economy = dynatax.load_economy("uk1980")
    plan, base = Plan.of(economy, reform), base_year_of(economy)
    par, count = base.par, len(economy.sectors)
    new = rows_of(plan.problem(numbers_of(plan.schedule), 0, plan.first_legacy).policy, -1)
    markup = taxes.consumer_markup(new)
    keep, on_gains = taxes.dividend_kept(new, par), taxes.gains_rate(new, par)
    shares = par.spending / par.spending.sum()
    by_industry = {
        "ms": par.import_share, "sig": par.import_elasticity, "eps": par.export_elasticity,
        "Y0": par.output / par.gdp, "L0": par.employment / par.gdp, "Z0": par.exports / par.gdp,
        "K0": par.state.next_capital / par.gdp, "al": par.labour_share, "dep": par.depreciation,
        "tl": new.payroll_rate, "ty": new.output_rate, "z": new.investment_grant,
        "wd": new.writing_down_allowance[0], "f": new.first_year_allowance[0],
        "a": new.initial_allowance[0], "tau": taxes.corporate_rate(new, par),
        "tw": taxes.property_rate(new, par), "tg": on_gains, "keep": keep,
        "dy": (par.saver_return + par.equity_premium - (1 - on_gains) * (par.trend - 1)) / keep,
        "ep": par.equity_premium, "oo": par.owner_occupied_share, "gbar": par.free_leverage,
        "kap": par.agency_cost, "a1": par.adjustment_cost, "a0": par.adjustment_free_rate,
        "tm": new.tariff_rate, "ks": par.investment_shares, "wt": par.anchor_weights,
        "cs": shares @ par.supplier, "cq": (shares / markup) @ par.supplier,
        "gov": par.government * new.government_spending / par.gdp,
    } | {f"x{i}_": par.input_coefficients[i] for i in range(count)}  # fmt: skip
    scalars = {
        "g": par.growth, "GG": par.trend, "rbar": par.saver_return, "ies": par.ies,
        "tp": new.personal_rate, "LS": par.employment.sum() / par.gdp,
        "markup": np.prod((markup / taxes.consumer_markup(par.policy)) ** shares),
    }  # fmt: skip
    variables, value = base.by_sector, base.by_sector["firm_value"]
    levels = {
        "p": par.state.price, "pq": par.state.price, "Y": by_industry["Y0"], "L": by_industry["L0"],
        "K": by_industry["K0"], "I": variables["investment"] / par.gdp, "V": value / par.gdp,
        "KT": par.state.next_pool[0] / par.gdp, "NCF": (par.state.cum_value - value) / par.gdp,
        "gam": variables["debt_equity"], "Gam": variables["cost_of_capital"],
        "A": par.state.pool_value[0],
    }  # fmt: skip
    totals = {"w": 1, "e": 1, "pk": 1, "Pc": 1, "r": par.state.interest_rate}
    totals["C"] = par.spending.sum() / par.gdp
    return PeerModel(
        _equations(count), _named(by_industry, scalars), _named(levels, totals), economy.sectors
    )


def _named(by_industry: dict, scalars: dict) -> dict[str, float]:
    named = {f"{name}{j}": v for name, values in by_industry.items() for j, v in enumerate(values)}
    return {name: float(value) for name, value in (named | scalars).items()}


def _equations(count: int) -> list[str]:
    def each(term: str, joint: str = " + ") -> str:
        return "(" + joint.join(term.replace("@", str(j)) for j in range(count)) + ")"

    use = f"({each('x#_@*Y@')} + cq#*Pc*C/pq# + gov# + ks#*{each('I@')})"
    industry = INDUSTRY.strip()
    for name, term in (TERMS | {"PN": f"((1-ty#)*p# - {each('x@_#*pq@')})", "USE": use}).items():
        industry = industry.replace(name, term)
    imports = " + ".join(
        f"ms#/(1+tm#)*(pq#/e)^sig#*{use}".replace("#", str(j)) for j in range(count)
    )
    return [
        *(line for j in range(count) for line in industry.replace("#", str(j)).splitlines()),
        f"pk = {each('ks@*pq@')}",
        f"Pc = markup*{each('pq@^cs@', '*')}",
        "(C(+1)/C)^(1/ies)*Pc(+1)/Pc = (1 + (1-tp)*r)/(1+rbar)",
        f"{each('L@')} = LS",
        f"{each('wt@*pq@')} = 1",
        f"{each('p@*Z0@*(e/p@)^eps@')}/e = {imports}",
    ]
