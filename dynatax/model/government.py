"""The closure, the budget and the rule for debt."""

from dynatax.arrays import Array, choose
from dynatax.model.declarations import Block, Named, Parameter, Unknown, amount

LUMP_SUM = "lump_sum"
# What a year's policy holds besides the instruments and `debt_target`, when no reform moves it.
FISCAL_RULE = {
    LUMP_SUM: 0.0,  # over the base year's
    "debt_follows_gdp": 0.0,  # 0: debt is held at its base-year level
    "debt_speed": 1.0,
    "borrowing": 0.0,  # 1 while deficits are borrowed
    "news": 0.0,  # 1 in a year that last year did not foresee
}

# fmt: off
BLOCK = Block(
    "government",
    instruments=(
        amount("transfers", "scalar", "Benefits paid to households, in money", 0),
        amount("government_spending", "scalar",
               "Government purchases, in money at benchmark prices"),
    ),
    parameters=(
        Parameter("government_debt", "scalar", "[-3, 3]", 0, "Benchmark government debt over GDP"),
    ),
    accounts=(amount("government", "good", "Government purchases", 0),),
    unknowns=(
        Unknown("debt", unit="base_gdp", base=None),  # D, at the end of the year
        Unknown("closure", unit=1.0, base=0.0),  # in points of a rate, or as a share of GDP
    ),
)
# fmt: on


def with_closure(policy: Named, closure: Array, moves: Named) -> Named:
    """The rates in force: the statutory ones, with the closure's instrument moved."""
    return policy | {name: policy[name] + closure * moved for name, moved in moves.items()}


def service_debt(last_debt: Array, last_interest: Array, trend: Array) -> Named:
    return {"debt_held": last_debt / trend, "debt_interest": last_interest * last_debt / trend}


def buy(
    government_goods: Array, input_prices: Array, other_markup: Array, transfers: Array,
    lump_sum: Array, usual_lump_sum: Array, debt_interest: Array,
) -> Named:  # fmt: skip
    handed_out = transfers + usual_lump_sum + lump_sum
    purchases = other_markup * (input_prices @ government_goods)
    return {
        "handed_out": handed_out,
        "outlays": {"purchases": purchases, "households": handed_out, "interest": debt_interest},
    }


def balance_budget(
    yields: Named, outlays: Named, debt: Array, last_debt: Array, debt_held: Array,
    base_debt: Array, closure: Array, gdp: Array, base_gdp: Array, debt_target: Array,
    debt_follows_gdp: Array, debt_speed: Array, borrowing: Array,
) -> Named:  # fmt: skip
    """While deficits are borrowed the closure rests; then it steers debt to its target."""
    # Adding like shapes first leaves three sums to compile, not fifteen.
    by_shape: dict[tuple[int, ...], Array] = {}
    for amounts in yields.values():
        by_shape[amounts.shape] = by_shape.get(amounts.shape, 0) + amounts
    revenue = sum(amounts.sum() for amounts in by_shape.values())
    target = choose(debt_follows_gdp, debt_target * gdp, base_debt)
    steering = (debt - target) - (1 - debt_speed) * (last_debt - target)
    return {
        "revenue": revenue,
        "equations": {
            "government budget": (revenue + debt - debt_held - sum(outlays.values())) / base_gdp,
            "fiscal rule": choose(borrowing, closure, steering / base_gdp),
        },
    }


def report_budget(
    yields: Named, revenue: Array, debt: Array, lump_sum: Array, usual_lump_sum: Array,
    closure: Array,
) -> Named:  # fmt: skip
    totals = {f"revenue_{tax}": amounts.sum() for tax, amounts in yields.items()}
    totals |= {"revenue": revenue, "government_debt": debt, "closure": closure}
    return {"totals": totals | {"lump_sum": usual_lump_sum + lump_sum}}
