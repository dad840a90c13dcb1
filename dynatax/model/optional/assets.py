"""A stock of each asset in each industry, with its own wear, adjustment cost, goods and pool."""

from dynatax.arrays import Array, exp, log, ratio, where
from dynatax.model.ces import box_cox, inverse_box_cox
from dynatax.model.declarations import ASSETS, Block, Named, Parameter
from dynatax.model.optional import marginal_q


def split_stocks(
    asset_shares: Array, wear: Array, free_rate: Array, steepness: Array, stock_goods: Array,
    relative_depreciation: Array, relative_adjustment_cost: Array, asset_good_share: Array,
) -> Named:  # fmt: skip
    """Each industry's mean depreciation stays what `depreciation` says."""
    own_wear = wear * relative_depreciation / (asset_shares * relative_depreciation).sum(0)
    given = asset_good_share.sum(1, keepdims=True)
    return {
        "stock_shares": asset_shares,
        "pool_shares": asset_shares**0,
        "wear": own_wear,
        "free_rate": free_rate + own_wear - wear,
        "steepness": steepness * relative_adjustment_cost,
        "stock_goods": where(given > 0, ratio(asset_good_share, given), stock_goods),
    }


def weigh_stocks(base_rental: Array, base_stock: Array) -> Named:
    rentals = base_rental * base_stock
    return {"rental_shares": rentals / rentals.sum(0)}


def pool_capital(last_stock_index: Array, rental_shares: Array, asset_elasticity: Array) -> Named:
    power, stocks = 1 - 1 / asset_elasticity, log(last_stock_index)
    capital = inverse_box_cox((rental_shares * box_cox(stocks, power)).sum(0), power)
    return {"capital_index": exp(capital), "stock_tilt": exp(power * (stocks - capital))}


def report_assets(installed: Array) -> Named:
    by_asset = {f"investment_{asset}": installed[row] for row, asset in enumerate(ASSETS)}
    return {"summable": by_asset}


# fmt: off
BLOCK = Block(
    "assets",
    parameters=(
        Parameter("asset_elasticity", "sector", "[0.05, 10]", None,
                  "Substitution between assets; if absent, an industry has one stock",
                  fraction=False, optional=True),
        Parameter("relative_depreciation", "asset", "(0, 100]", 1,
                  "An asset's depreciation against the others'; only ratios count", fraction=False),
        Parameter("relative_adjustment_cost", "asset", "(0, 100]", 1,
                  "An asset's adjustment cost over adjustment_cost", fraction=False),
    ),
    accounts=(
        Parameter("asset_good_share", "asset", "[0, 1]", 0,
                  "The good's share in the asset; if all are 0, as investment_good_share"),
    ),
    switched_by=("asset_elasticity",),
    needs=(marginal_q.BLOCK,),
    sizes={"stocks": len(ASSETS), "pools": len(ASSETS)},
    instead_of={"pool_capital": pool_capital},
    after={"lay_out": split_stocks, "place_firms": weigh_stocks, "report_firms": report_assets},
)
# fmt: on
