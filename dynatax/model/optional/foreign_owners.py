"""Foreigners who own a fixed share of equity, and pay no personal tax on it here."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter


def share_with_foreigners(
    dividends: Array, gain: Array, windfall: Array, equity: Array, equity_held: Array,
    withholding_rate: Array, foreign_share: Array, inflation: Array,
) -> Named:  # fmt: skip
    income = (1 - withholding_rate) * dividends + gain
    residents = {
        "dividends": dividends,
        "gain": gain,
        "windfall": windfall,
        "equity": equity,
        "equity_held": equity_held,
    }
    return {name: (1 - foreign_share) * whole for name, whole in residents.items()} | {
        "foreign_dividends": foreign_share * dividends,
        "remitted": {"owners": foreign_share @ (income - (equity - equity_held))},
        "income_from_abroad": {
            "shares": -foreign_share @ (income - windfall - inflation * equity_held)
        },
    }


BLOCK = Block(
    "foreign owners",
    parameters=(Parameter("foreign_share", "sector", "[0, 1)", 0, "Share of equity owned abroad"),),
    switched_by=("foreign_share",),
    after={"pay_out": share_with_foreigners},
)
