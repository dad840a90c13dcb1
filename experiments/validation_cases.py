"""How each row of yardsticks.csv is written as a reform, and read from its result."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

import dynatax
from dynatax import Change, Economy, Reform, Result

# Nominal GDP, £bn, from the OBR's public finances databank. Later years are assumed to add 4% each.
UK_GDP = {2018: 2177.2} | {2022 + n: 2525.5 * 1.04**n for n in range(8)}


class Case(NamedTuple):
    economy: str
    figure: Callable[[Economy], float]  # in the row's own unit
    note: str = ""


@cache
def solved(economy: Economy, name: str) -> Result:
    return dynatax.solve(economy, REFORMS[name])


def one_point(instrument: str, **where: list[str]) -> Reform:
    return Reform(changes=[Change(instrument=instrument, add=0.01, **where)])


def expensing(**dates: int) -> Reform:
    """The model's 2019 stands for 2023, with that year's rate."""
    change = Change(instrument="first_year_allowance", to=1, assets=["machinery"], **dates)
    return Reform(set={"corporate_rate": 0.25}, changes=[change])


REFORMS = {
    "none": Reform(),
    "corporate": one_point("corporate_rate"),
    "basic": one_point("income_tax_rate", bands=["basic"]),
    "higher": one_point("income_tax_rate", bands=["higher"]),
    "vat": one_point("vat_standard_rate"),
    "employer": one_point("employer_rate"),
    "employee": one_point("employee_rate", bands=["main"]),
    "rise": Reform(changes=[Change(instrument="corporate_rate", to=0.25)]),
    "temporary": expensing(end=2021),
    "permanent": expensing(),
    "act": dynatax.load_reform("us2017_tax_act"),
    "act made permanent": dynatax.load_reform("us2017_tax_act_permanent"),
    "cut": Reform(
        set={"corporate_rate": 0.28}, changes=[Change(instrument="corporate_rate", to=0.2)]
    ),
}


def share_of_gdp(result: Result, year: int, column: str, tax: str | None = None) -> float:
    rows = result.revenue.query("year == @year and tax != 'windfall'")
    rows = rows if tax is None else rows[rows.tax == tax]
    values = result.economy.values
    trend = ((1 + values["growth"]) * (1 + values["inflation"])) ** (
        year - result.economy.base_year
    )
    return rows[column].sum() / (trend * result.value("gdp").baseline)


def costing(name: str, year: int, official_year: int, tax: str | None = None) -> Callable:
    """The static cost as a share of GDP, in the money of the official figure's year."""
    return lambda e: UK_GDP[official_year] * share_of_gdp(solved(e, name), year, "static", tax)


def effect(name: str, variable: str, year: int | None = None) -> Callable:
    return lambda e: solved(e, name).change_pct(variable, year)


def minus(one: Callable, other: Callable) -> Callable:
    return lambda e: one(e) - other(e)


def recovered(economy: Economy) -> float:
    static, dynamic = (share_of_gdp(solved(economy, "cut"), 2038, c) for c in ("static", "dynamic"))
    return 100 * (1 - dynamic / static)


def effective(measure: str) -> Callable:
    def rate(economy: Economy) -> float:
        rates = solved(economy, "none").corporate_tax_rates
        return 100 * rates.query("sector == 'business' and asset == 'all'")[measure].iloc[0]

    return rate


def user_cost_elasticity(economy: Economy) -> float:
    """Of capital over output in manufacturing, to its user cost against its value added's price."""
    result = solved(economy, "cut")
    capital, output = (result.change_pct(n, None, "manufacturing") for n in ("capital", "output"))
    rates = result.effective_tax_rates.query("sector == 'manufacturing'").required_return
    costs = (
        rates.to_numpy() + economy.values["depreciation"][economy.sectors.index("manufacturing")]
    )
    return np.log((100 + capital) / (100 + output)) / np.log(costs[1] / costs[0])


def semi_elasticity(economy: Economy) -> float:
    return float(economy.values["shifting_elasticity"].max())


def uk(figure: Callable, note: str = "") -> Case:
    return Case("uk2019", figure, note)


def us(figure: Callable, note: str = "") -> Case:
    return Case("us2017", figure, note)


def above_normal_return(economy: Economy) -> float:
    """Rent and risk premia, as a share of companies' surplus after depreciation."""
    values = economy.values
    surplus = (1 - values["output_rate"]) * values["gross_output"] - economy.intermediate.sum(0)
    private = values["capital"] - values["public_capital"]
    net = surplus - values["compensation"] - values["self_employment"]
    net = net - values["depreciation"] * private
    safe = (1 + values["interest_rate"]) / (1 + values["inflation"]) - 1
    weights = values["incorporated_share"]
    return 100 * (1 - safe * (weights @ private) / (weights @ net))


SMALL_US_RESPONSE = (
    "Capital and labour substitute with an elasticity of 0.5, not 1. Receipts in 2017 were also "
    "well below the rate times the model's profit, and only that share of a cut reaches the "
    "margin. Amortising research falls on all our intangibles, which offsets more than the "
    "law did."
)
BUSINESS_ONLY = "We score the business provisions alone, without the cuts in personal tax."
TOO_LITTLE_PLANT = (
    "The model's plant is the national accounts' machinery, bought at the rate that keeps its "
    "stock growing, with an assumed quarter already expensed. The law's plant also takes in vans, "
    "software and fittings in buildings, and the half-rate allowance is left out. Receipts also "
    "lag liabilities, which moves the official cost into the second and third years."
)
SMALL_RESPONSE = (
    "The base is too small, as in row 9. Capital and labour also substitute with an elasticity of "
    "0.5, so a lower user cost adds half the capital that it would under Cobb-Douglas."
)

# By the row's number in yardsticks.csv, from 1.
CASES = {
    1: uk(costing("corporate", 2019, 2018)),
    2: uk(costing("basic", 2019, 2018)),
    3: uk(
        costing("higher", 2019, 2018),
        "The official figure leaves out Scotland, which sets its own rates, and counts some change "
        "in behaviour. Ours is static, and covers every earner.",
    ),
    4: uk(costing("vat", 2019, 2018)),
    5: uk(costing("employer", 2019, 2018)),
    6: uk(costing("employee", 2019, 2018)),
    7: uk(
        costing("rise", 2021, 2025, "corporate"),
        "The model cannot spare small profits, so it taxes them too.",
    ),
    8: uk(costing("temporary", 2019, 2023, "corporate")),
    9: uk(costing("temporary", 2020, 2024, "corporate"), TOO_LITTLE_PLANT),
    10: uk(costing("temporary", 2021, 2025, "corporate"), "As for row 9."),
    11: uk(costing("temporary", 2023, 2027, "corporate")),
    12: uk(
        minus(*(costing(n, 2024, 2028, "corporate") for n in ("permanent", "temporary"))),
        "As for row 9.",
    ),
    13: uk(minus(effect("permanent", "gdp", 2021), effect("temporary", "gdp", 2021))),
    14: uk(
        minus(effect("permanent", "gdp", 2024), effect("temporary", "gdp", 2024)), "As for row 16."
    ),
    15: uk(costing("permanent", 2090, 2023)),
    16: uk(effect("permanent", "gdp"), SMALL_RESPONSE),
    17: uk(
        effect("permanent", "capital"),
        "As for row 16. Nearly two thirds of our capital is dwellings or public, and is left out.",
    ),
    18: uk(effect("cut", "gdp", 2038)),
    19: uk(effect("cut", "business_investment", 2038)),
    20: uk(recovered),
    21: uk(effective("average_rate")),
    22: uk(effective("marginal_rate")),
    23: us(effect("act", "gdp", 2027), SMALL_US_RESPONSE),
    24: us(effect("act made permanent", "gdp", 2027), "As for row 23."),
    25: us(effect("act", "gdp", 2027), BUSINESS_ONLY),
    26: us(effect("act", "gdp", 2027), "As for row 25."),
    27: us(effect("act", "gdp"), "As for rows 23 and 25."),
    28: us(
        effect("act", "capital"), "As for row 23. Our capital includes dwellings and public assets."
    ),
    29: uk(user_cost_elasticity, "*Input*: `capital_elasticity` is the middle of this range."),
    30: us(
        lambda economy: -float(economy.values["capital_elasticity"].max()),
        "*Input*: `capital_elasticity`, which rests on row 29 and not on this estimate.",
    ),
    31: us(above_normal_return),
    32: uk(semi_elasticity, "*Input*: `shifting_elasticity` is the middle of this range."),
}
