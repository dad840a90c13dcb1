"""One industry with cohorts, rents and sticky wages, written out again from the docs for Dynare.

Only the base year's numbers come from dynatax. The price of goods in use is the unit of account.
"""

import numpy as np

import dynatax
from dynatax.economy.ages import Ages
from dynatax.engine.base_year import base_year_of
from peers.equations import PeerModel

AGES, WORKING, NEW_RATE = 12, 8, 0.2
VALUES = {
    "growth": 0.03, "inflation": 0, "interest_rate": 0.12, "ies": 0.7, "depreciation": 0.25,
    "adjustment_cost": 2, "agency_cost": 0.5, "debt_equity": 0.4, "equity_premium": 0.02,
    "import_elasticity": 2, "export_elasticity": 3, "imports": 0.2, "exports": 0.2,
    "corporate_rate": 0.3, "personal_rate": 0.2, "writing_down_allowance": 0, "share_machinery": 1,
    "gross_output": 1, "compensation": 0.65, "capital": 0.5, "investment": 0.14, "household": 0.86,
    "investment_good_share": 1, "markup_share": 0, "life_cycle": 1, "wage_stickiness": 0.6,
}  # fmt: skip
FIRMS = """
1 = 0.8/p + 0.2/e
Y = (L^al*(K(-1)/0.5)^(1-al))^(1-s)
w*L = p*Y
I = 1.03*K - 0.75*K(-1)
NCF = (1-tau)*(p*(Y - ADJ) - 0.65*w*L) - I
(1+gam)^2 = (1+gbar)^2 + 4*(RE - (1-tau)*r)
Gam*(1+gam) = RE + (1-tau)*r*gam + 0.25*(gam-gbar)^2
V*(1+Gam) = 1.03*(NCF(+1) + V(+1))
q = 1 + (1-tau)*p*2*(I/K(-1) - 0.28)
q*(1+Gam) = mu(+1)
mu = (1-tau)*p*((1-al)*(1-s)*Y/K(-1) - ADJ/K(-1) + 2*(I/K(-1) - 0.28)*I/K(-1)) + 0.75*q
Y - ADJ = 0.8*(C + I)/p^2 + 0.2*(e/p)^3
0.6*log(w/w(-1)) = 0.4*log(L)*(1-al)
T = tau*(p*(Y - ADJ) - 0.65*w*L - INT) + 0.2*(0.65*w*L + INT + DIV) - BEN
R*V(-1)/1.03 = NCF + tau*INT - 0.2*(INT + DIV) + V
"""
TERMS = {
    "ADJ": "((I/K(-1) - 0.28)^2*K(-1))",
    "RE": "(0.2*dy + 0.8*r + 0.02)",
    "INT": "(r(-1)*V(-1)*gam(-1)/(1+gam(-1))/1.03)",
    "DIV": "(dy*V(-1)/(1+gam(-1))/1.03)",
    "BEN": "(0.2*0.65*w*(1-L))",
}


def economy() -> dynatax.Economy:
    age = np.arange(AGES)
    ages = Ages(
        age, 0.01 * age, (age < WORKING) * (1 + 0.1 * age), 1.0 * (age >= WORKING), "made up"
    )
    names = ("all",), ("all",), ("all",)
    return dynatax.Economy("small", 2000, *names, np.zeros((1, 1)), VALUES, ages=ages)


def peer_model() -> PeerModel:
    base, profile = base_year_of(economy()), economy().life_table.profile
    par, sector = base.par, {name: x[0] for name, x in base.by_sector.items()}
    lines = FIRMS.strip().splitlines()
    for a, (heads, earnings) in enumerate(zip(profile.heads, profile.earnings, strict=True)):
        income = f"{earnings:.17g}*(0.8*0.65*w*L + BEN) + {heads:.17g}*T"
        brought = f"R*W{a - 1}(-1)/1.03" if a else "0"
        lines.append(f"{f'W{a}' if a < AGES - 1 else 0} = {brought} + {income} - X{a}")
        if a < AGES - 1:
            lines.append(f"X{a + 1}(+1)/X{a} = {1 - 0.01 * a}*(beta*R(+1))^0.7/1.03")
    lines.append("C = " + " + ".join(f"X{a}" for a in range(AGES)))
    # Trade balances by Walras's law. Imposed in place of this, it lets rounding grow with interest.
    lines.append("V = " + " + ".join(f"W{a}" for a in range(AGES - 1)))
    for name, term in TERMS.items():
        lines = [line.replace(name, term) for line in lines]
    spent, gross = par.base_cohort_surplus, par.base_portfolio_return
    parameters = {
        "al": par.labour_share[0], "s": par.rent_share[0], "gbar": par.market.free_leverage[0],
        "tau": NEW_RATE, "dy": (0.096 + 0.02 - 0.03) / 0.8,
        "beta": (1.03 * spent[1] / spent[0]) ** (1 / 0.7) / gross,
    }  # fmt: skip
    start = dict.fromkeys(("p", "e", "Y", "L", "w", "q"), 1) | {
        "K": 0.5, "I": 0.14, "C": 0.86, "gam": 0.4, "r": 0.12, "R": gross, "T": par.usual_lump_sum,
        "Gam": sector["cost_of_capital"], "V": sector["firm_value"], "mu": par.base_cum_q[0, 0],
        "NCF": par.base_cum_value[0] - sector["firm_value"],
    }  # fmt: skip
    start |= {f"X{a}": x for a, x in enumerate(spent)}
    start |= {f"W{a}": x for a, x in enumerate(par.base_cohort_wealth)}
    floats = ({name: float(x) for name, x in named.items()} for named in (parameters, start))
    return PeerModel(lines, *floats, ("all",))
