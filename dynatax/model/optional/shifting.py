"""Multinationals report less profit here when the corporate rate rises, and more when it falls.

They shift until the last unit costs as much abroad, in tax and fees, as it saves here. So the rate
that they really bear rises with the law's only by the share that they still report.
"""

from dynatax.arrays import Array, exp
from dynatax.model.ces import box_cox
from dynatax.model.declarations import Block, Named, Parameter


def soften_rate(
    corporate_rate: Array, base_corporate_rate: Array, taxed_profit: Array,
    shifting_elasticity: Array, multinational_share: Array,
) -> Named:  # fmt: skip
    rise = corporate_rate - base_corporate_rate
    escaped = multinational_share * (rise - box_cox(rise, -shifting_elasticity))
    borne = taxed_profit * (corporate_rate - escaped)
    return {"profit_tax": borne, "company_tax": borne}


def shift_profit(
    corporate_rate: Array, base_corporate_rate: Array, shifting_elasticity: Array,
    multinational_share: Array,
) -> Named:  # fmt: skip
    kept = exp(-shifting_elasticity * (corporate_rate - base_corporate_rate))
    return {"reported_share": 1 - multinational_share * (1 - kept)}


def pay_abroad(taxable_profit: Array, company_tax: Array, yields: Named) -> Named:
    paid = (company_tax * taxable_profit - yields["corporate"]).sum()
    return {"remitted": {"shifting": paid}, "income_from_abroad": {"shifting": -paid}}


# fmt: off
BLOCK = Block(
    "profit shifting",
    parameters=(
        Parameter("shifting_elasticity", "sector", "[0, 10]", 0,
                  "Percent of multinationals' reported profit lost for each point of the rate",
                  fraction=False),
        Parameter("multinational_share", "sector", "[0, 1]", 1,
                  "Share of taxable profit that can be shifted"),
    ),
    switched_by=("shifting_elasticity",),
    after={"business_rates": soften_rate, "earn_profit": shift_profit, "tax_business": pay_abroad},
)
# fmt: on
