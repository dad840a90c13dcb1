"""Duties that firms pay on their inputs. They are part of `output_rate`, but count as excise."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter
from dynatax.model.steps import assessed


@assessed
def count_duties(yields: Named, turnover: Array, input_duty_rate: Array) -> Named:
    sums = (input_duty_rate * turnover, yields["excise"], yields["output"])
    duties, excise, output = (amounts.sum(-1, keepdims=True) for amounts in sums)
    return {"yields": {"excise": excise + duties, "output": output - duties}}


# fmt: off
BLOCK = Block(
    "duties on inputs",
    parameters=(
        Parameter("input_duty_rate", "sector", "[0, 1)", 0,
                  "The part of output_rate that is duty on inputs, and is reported as excise"),
    ),
    switched_by=("input_duty_rate",),
    after={"tax_products": count_duties},
)
# fmt: on
