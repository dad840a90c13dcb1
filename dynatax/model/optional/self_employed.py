"""The work of the self-employed: labour, taxed as earnings, with no employer's contribution."""

from dynatax.arrays import Array, ratio
from dynatax.model.declarations import Block, Named, amount


def add_their_work(compensation: Array, self_employment: Array, payroll_rate: Array) -> Named:
    wages = compensation / (1 + payroll_rate)
    return {
        "compensation": compensation + self_employment,
        "employee_share": 1 - ratio(self_employment, wages + self_employment),
    }


def spare_them(payroll_tax: Array, employee_share: Array) -> Named:
    return {"payroll_tax": employee_share * payroll_tax}


# fmt: off
BLOCK = Block(
    "the self-employed",
    accounts=(
        amount("self_employment", "sector", "The part of surplus that pays the self-employed for "
               "their work", 0, recipe="accounts"),
    ),
    switched_by=("self_employment",),
    after={"lay_out": add_their_work, "personal_rates": spare_them},
)
# fmt: on
