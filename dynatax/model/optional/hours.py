"""Hours that follow the after-tax real wage. They depend on nothing else, so groups add up."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter


def work(
    wage: Array, price_index: Array, marginal_rate: Array, base_marginal_rate: Array,
    labour_elasticity: Array, labour_force: Array,
) -> Named:  # fmt: skip
    kept = 1 - base_marginal_rate
    real_wage = wage * (1 - marginal_rate) / (kept * price_index)
    hours = real_wage**labour_elasticity
    effort = kept * labour_elasticity / (1 + labour_elasticity) * (hours * real_wage - 1)
    return {"hours": hours, "effort": effort * labour_force}


# fmt: off
BLOCK = Block(
    "hours",
    parameters=(
        Parameter("labour_elasticity", "scalar", "[0, 5]", 0,
                  "Response of hours to the after-tax real wage", fraction=False),
    ),
    switched_by=("labour_elasticity",),
    instead_of={"work": work},
)
# fmt: on
