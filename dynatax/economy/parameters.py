"""Every number that describes an economy: its shape, valid range, default and meaning."""

from dataclasses import dataclass
from math import inf
from typing import Literal

import numpy as np

from dynatax.arrays import Array
from dynatax.errors import InputError

ASSETS = ("machinery", "buildings", "vehicles", "intangibles")
CONVENTIONS = ("exact", "kenc1992")

Shape = Literal["scalar", "sector", "good", "asset"]  # "asset" is by asset and by sector


@dataclass(frozen=True)
class Parameter:
    name: str
    shape: Shape
    interval: str  # such as "[0, 1)"
    default: float | None  # None: required, unless `optional`
    meaning: str
    fraction: bool = True  # so that 35 is probably a slip for 0.35
    recipe: str | None = None  # the one calibration recipe that needs it
    optional: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        low, high = self.interval[1:-1].split(",")
        return float(low), float(high)

    def admits(self, value: Array) -> Array:
        low, high = self.bounds
        above = value >= low if self.interval[0] == "[" else value > low
        return above & (value <= high if self.interval[-1] == "]" else value < high)

    def check(self, value: Array, where: str) -> None:
        """Refuse a value, or an array holding one, that is out of range."""
        values = np.asarray(value, float)
        valid = self.admits(values)
        if valid.all():
            return
        worst = values[~valid].flat[0]
        fix = f"it must lie in {self.interval}"
        if self.fraction and abs(worst) > 1 and self.admits(worst / 100):
            fix += f". Rates are fractions: write {worst / 100:g} for {worst:g}%"
        raise InputError(f"{where}: {self.name} is {worst:g}, but {fix}.")


def _table(*parameters: Parameter) -> dict[str, Parameter]:
    return {parameter.name: parameter for parameter in parameters}


def _amount(
    name: str, shape: Shape, meaning: str, default: float | None = None, recipe: str | None = None
) -> Parameter:
    return Parameter(name, shape, "[0, inf)", default, meaning, fraction=False, recipe=recipe)


# fmt: off
INSTRUMENTS = _table(
    Parameter("corporate_rate", "sector", "[0, 1)", None, "Tax on the profit of companies"),
    Parameter("personal_rate", "scalar", "[0, 1)", None, "Tax on wages, interest and dividends"),
    Parameter("dividend_credit", "sector", "[0, 1)", 0, "Imputation credit on dividends"),
    Parameter("capital_gains_rate", "sector", "[0, 1)", 0, "Tax on gains, as they accrue"),
    Parameter("payroll_rate", "sector", "(-1, 1]", 0, "Employers' tax on wages"),
    Parameter("property_rate", "sector", "[0, 0.25]", 0, "Yearly tax on the value of buildings"),
    Parameter("first_year_allowance", "asset", "[0, 1.5]", 0,
              "Share of investment deducted at once; it never enters the tax pool"),
    Parameter("initial_allowance", "asset", "[0, 1]", 0,
              "Extra deduction in the first year; it does not reduce the tax pool"),
    Parameter("writing_down_allowance", "asset", "[0, 1]", 0,
              "Share of the tax pool deducted each year"),
    Parameter("investment_grant", "sector", "(-1, 1)", 0, "Cash grant on investment"),
    Parameter("pool_indexation", "sector", "[0, 1]", 0,
              "Share of inflation by which the tax pool is uprated"),
    Parameter("interest_deductibility", "sector", "[0, 1]", 1,
              "Share of interest that companies may deduct"),
    Parameter("withholding_rate", "sector", "[0, 1)", 0, "Tax on dividends paid to foreigners"),
    Parameter("vat_rate", "good", "(-1, 2]", 0, "VAT on household purchases, excise included"),
    Parameter("excise_rate", "good", "(-1, 10]", 0, "Other taxes on household purchases"),
    Parameter("output_rate", "sector", "[-5, 1)", 0, "Tax on sales, less subsidies"),
    Parameter("tariff_rate", "sector", "(-1, 3]", 0, "Tax on imports"),
    Parameter("export_rate", "scalar", "(-1, 1]", 0, "Tax on home-made exports"),
    Parameter("investment_goods_rate", "scalar", "(-1, 1]", 0,
              "Tax on purchases of investment goods"),
    _amount("transfers", "scalar", "Benefits paid to households, in money", 0),
    _amount("government_spending", "scalar", "Government purchases, in money at benchmark prices"),
)

PARAMETERS = _table(
    Parameter("growth", "scalar", "[-0.02, 0.15]", None, "Trend growth of output"),
    Parameter("inflation", "scalar", "[-0.02, 0.5]", None, "Trend inflation"),
    Parameter("interest_rate", "scalar", "(0, 0.9]", None, "Nominal interest rate, before tax"),
    Parameter("ies", "scalar", "(0, 10]", None,
              "Intertemporal elasticity of substitution", fraction=False),
    Parameter("labour_elasticity", "scalar", "[0, 5]", 0,
              "Response of hours to the after-tax real wage", fraction=False),
    Parameter("adjustment_cost", "sector", "(0, 500]", None,
              "Slope of the cost of installing capital", fraction=False),
    Parameter("adjustment_free_rate", "sector", "[-1, 1]", None,
              "Investment rate with no adjustment cost; if absent, growth plus depreciation",
              optional=True),
    Parameter("agency_cost", "sector", "(0, 100]", None,
              "Slope of the cost of leverage", fraction=False),
    Parameter("equity_premium", "sector", "[-0.05, 0.5]", None,
              "After-tax return on shares over that on bonds; if absent, inferred", optional=True),
    Parameter("depreciation", "sector", "(0, 1)", None, "Economic depreciation"),
    Parameter("debt_equity", "sector", "[0, 10]", None, "Debt over equity"),
    _amount("capital_mobility", "scalar", "Capital outflow, in money, per unit of return gap", 0),
    Parameter("import_elasticity", "sector", "[0, 50]", None,
              "Substitution between home goods and imports", fraction=False),
    Parameter("export_elasticity", "sector", "[0, 50]", None,
              "Price elasticity of export demand", fraction=False),
    Parameter("transformation_elasticity", "sector", "(0, inf]", inf,
              "Ease of moving sales between home and abroad", fraction=False),
    Parameter("foreign_share", "sector", "[0, 1)", 0, "Share of equity owned abroad"),
    Parameter("incorporated_share", "sector", "[0, 1]", 1, "Share that pays corporate tax"),
    Parameter("owner_occupied_share", "sector", "[0, 1]", 0,
              "Share of interest deducted from personal tax"),
    Parameter("taxed_gains_share", "sector", "[0, 1]", 1, "Share of gains that is taxed"),
    *(Parameter(f"share_{asset}", "sector", "[0, 1]", 0, f"Share of {asset} in capital")
      for asset in ASSETS),
    Parameter("government_debt", "scalar", "[-3, 3]", 0, "Benchmark government debt over GDP"),
    Parameter("other_purchase_rate", "scalar", "(-1, 1]", 0,
              "Tax on government purchases and inventories"),
    Parameter("windfall_exempt", "scalar", "[0, 1]", 0,
              "Switch: true exempts the windfall that news brings from the tax on gains",
              fraction=False),
)

ACCOUNTS = _table(
    Parameter("gross_output", "sector", "(0, inf)", None, "Output at basic prices", fraction=False),
    Parameter("capital", "sector", "(0, inf)", None, "Capital stock; if absent, inferred",
              fraction=False, optional=True),
    _amount("labour", "sector", "Wages before payroll tax", recipe="thesis"),
    _amount("value_added", "sector", "Value added, for the kenc1992 convention", recipe="thesis"),
    _amount("compensation", "sector", "Wages with payroll tax", recipe="accounts"),
    _amount("investment", "scalar", "Fixed investment at purchasers' prices", recipe="accounts"),
    _amount("imports", "sector", "Imports before tariffs, less re-exports", 0),
    _amount("exports", "sector", "Home-made exports", 0),
    _amount("re_exports", "sector", "Imports that are sold on abroad", 0),
    Parameter("inventories", "sector", "(-inf, inf)", 0, "Additions to stocks", fraction=False),
    Parameter("investment_good_share", "sector", "[0, 1]", None, "The good's share in investment"),
    _amount("household", "good", "Household purchases before VAT and excise"),
    _amount("government", "good", "Government purchases", 0),
)
# fmt: on

# Government spending is no number of its own: at the benchmark it is the sum of `government`.
STORED = {
    name: parameter
    for name, parameter in (PARAMETERS | INSTRUMENTS | ACCOUNTS).items()
    if name != "government_spending"
}
