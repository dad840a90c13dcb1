"""Personal tax by residence: on residents' income from anywhere, and not on foreigners'."""

from dynatax.arrays import Array
from dynatax.model import foreign
from dynatax.model.declarations import Block, Named, switch
from dynatax.model.taxes.personal import Owners


def price_shares_abroad(owners: Owners, base_owners: Owners | None = None) -> Named:
    """The last share is sold to a foreigner, whom changes in personal tax do not reach."""
    return {"owners": (base_owners or owners)._replace(interest_relief=owners.interest_relief)}


def lend(
    last_foreign_assets: Array, foreign_assets: Array, exchange_rate: Array,
    next_exchange_rate: Array, interest: Array, base_interest: Array, capital_mobility: Array,
    trend: Array, base_gdp: Array,
) -> Named:  # fmt: skip
    """Returns are compared before tax. Interest paid to foreigners leaves the tax base."""
    stocks = (last_foreign_assets, foreign_assets, exchange_rate, next_exchange_rate)
    found = foreign.lend(*stocks, interest, 0.0, base_interest, capital_mobility, trend, base_gdp)
    return found | {"interest_from_abroad": exchange_rate * found["foreign_interest"]}


BLOCK = Block(
    "residence taxation",
    parameters=(
        switch("residence_taxation", "taxes residents' income from anywhere, and no other"),
    ),
    switched_by=("residence_taxation",),
    instead_of={"lend": lend},
    after={"personal_rates": price_shares_abroad},
)
