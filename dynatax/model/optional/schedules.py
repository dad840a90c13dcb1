"""Income tax and contributions in bands, on a distribution of individual earnings.

Earners come in ranges, each lognormal, so tax and marginal rates have closed forms that are smooth
in earnings and thresholds. No range needs an unknown of its own.
"""

from typing import NamedTuple

import numpy as np

from dynatax.arrays import Array, log, maximum, normal_cdf
from dynatax.model.declarations import Block, Named, Parameter, taxed_share
from dynatax.model.steps import assessed

SCHEDULES = {
    "income_tax": "income tax",
    "employee": "employees' contributions",
    "employer": "employers' contributions",
}


class Bands(NamedTuple):
    thresholds: Array
    steps: Array  # by which the marginal rate rises at each


def bands_of(
    thresholds: Array | None, rates: Array, taxed: Array, shift: Array = 0.0
) -> Bands | None:
    if thresholds is None:
        return None
    count = range(thresholds.shape[-1])
    rise = [[(k == j) - (k == j - 1) for j in count] for k in count]
    return Bands(thresholds, taxed * (rates + shift) @ np.array(rise, float))


def rates_at(earnings: Array, spread: Array, bands: Bands | None) -> tuple[Array, Array]:
    """By range of earners: tax over earnings, and the marginal rate, weighted by earnings."""
    if bands is None:
        return 0 * earnings, 0 * earnings
    mean, spread, steps = earnings[..., None], spread[:, None], bands.steps[..., None, :]
    start = maximum(bands.thresholds[..., None, :], 1e-9) / mean
    reach = spread / 2 - log(start) / spread
    above = normal_cdf(reach)  # the share of earnings that goes to people past the threshold
    return (steps * (above - start * normal_cdf(reach - spread))).sum(-1), (steps * above).sum(-1)


def read_law(
    earnings_shift: Array, marginal_rate: Array, taxed_earnings_share: Array,
    taxed_employee_share: Array, taxed_employer_share: Array, income_tax_rate: Array = None,
    income_tax_threshold: Array = None, employee_rate: Array = None,
    employee_threshold: Array = None, employer_rate: Array = None, employer_threshold: Array = None,
) -> Named:  # fmt: skip
    income_tax = bands_of(
        income_tax_threshold, income_tax_rate, taxed_earnings_share, earnings_shift
    )
    return {
        "income_tax": income_tax,
        "flat_tax": marginal_rate if income_tax is None else 0 * marginal_rate,
        "employee": bands_of(employee_threshold, employee_rate, taxed_employee_share),
        "employer": bands_of(employer_threshold, employer_rate, taxed_employer_share),
    }


def find_margins(
    wage: Array, earner_pay: Array, earner_spread: Array, income_tax: Bands, employee: Bands,
    flat_tax: Array,
) -> Named:  # fmt: skip
    """At this year's wage and the base year's hours, so that hours need no solving for."""
    rates = (rates_at(wage * earner_pay, earner_spread, law)[1] for law in (income_tax, employee))
    return {"marginal_rate": flat_tax + sum(rates)}


@assessed
def tax_earnings(
    pay: Array, labour_force: Array, earner_pay: Array, earner_spread: Array, band_shares: Array,
    income_tax: Bands, employee: Bands, employer: Bands, flat_tax: Array, payroll_tax: Array,
    base_employer_average: Array, employee_share: Array = 1.0, employed: Array = 1.0,
) -> Named:  # fmt: skip
    """`payroll_rate` is what employers pay in the base year, so their schedule adds its changes."""
    earnings = earner_pay * pay / (labour_force * employed)
    on_income, on_workers, on_firms = (
        rates_at(earnings, earner_spread, law)[0] for law in (income_tax, employee, employer)
    )
    earned = band_shares * pay
    average = (on_firms * earned).sum(-1, keepdims=True) / earned.sum(-1, keepdims=True)
    return {
        "pay_tax": (flat_tax + on_income + on_workers) * pay,
        "tax_spared": 0 * pay,
        "payroll_tax": payroll_tax + employee_share * (average - base_employer_average),
        "yields": {"earnings": (flat_tax + on_income) * earned, "employee": on_workers * earned},
    }


def find_base_taxes(
    labour_force: Array, earner_pay: Array, earner_spread: Array, band_shares: Array,
    income_tax: Bands, employee: Bands, employer: Bands, flat_tax: Array,
) -> Named:  # fmt: skip
    (average, marginal), (paid, extra), (of_firms, _) = (
        rates_at(earner_pay, earner_spread, law) for law in (income_tax, employee, employer)
    )
    return {
        "base_marginal_rate": flat_tax + marginal + extra,
        "base_pay_tax": (flat_tax + average + paid) * labour_force,
        "base_tax_spared": 0 * average,
        "base_employer_average": band_shares @ of_firms,
    }


def _instruments(tax: str, words: str) -> tuple[Parameter, Parameter]:
    start = f"Where each band of {words} starts, in base-year money a person a year"
    return (
        Parameter(f"{tax}_rate", "band", "[0, 1)", None, f"Rate of {words}", optional=True),
        Parameter(f"{tax}_threshold", "band", "[0, inf)", None, start, False, optional=True),
    )


BLOCK = Block(
    "schedules",
    instruments=[p for tax, words in SCHEDULES.items() for p in _instruments(tax, words)],
    parameters=(
        taxed_share("employee", "the base of employees' contributions"),
        taxed_share("employer", "the base of employers' contributions"),
    ),
    switched_by=[f"{tax}_rate" for tax in SCHEDULES],
    instead_of={"tax_earnings": tax_earnings},
    after={"personal_rates": read_law, "face_prices": find_margins, "find_shares": find_base_taxes},
)
