"""A CES between capital and labour."""

from dynatax.arrays import Array, exp, log
from dynatax.model.ces import log_ces
from dynatax.model.declarations import Block, Named, Parameter


def combine(
    capital_index: Array, labour_index: Array, labour_share: Array, capital_elasticity: Array
) -> Named:
    power, capital, labour = 1 - 1 / capital_elasticity, log(capital_index), log(labour_index)
    bundle = log_ces(capital, labour, labour_share, power)
    return {
        "bundle": exp(bundle),
        "labour_tilt": exp(power * (labour - bundle)),
        "capital_tilt": exp(power * (capital - bundle)),
    }


# fmt: off
BLOCK = Block(
    "substitution",
    parameters=(
        Parameter("capital_elasticity", "sector", "[0.05, 5]", 1,
                  "Substitution between capital and labour", fraction=False),
    ),
    switched_by=("capital_elasticity",),
    instead_of={"combine": combine},
)
# fmt: on
