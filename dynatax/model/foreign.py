"""Armington imports, export demand, capital flows and the balance of payments."""

from dynatax.arrays import Array, exp, log
from dynatax.model.ces import log_ces
from dynatax.model.declarations import Block, Named, Parameter, Unknown, amount

# fmt: off
BLOCK = Block(
    "the world",
    parameters=(
        amount("capital_mobility", "scalar",
               "Capital outflow, in money, per unit of return gap", 0),
        Parameter("import_elasticity", "sector", "[0, 50]", None,
                  "Substitution between home goods and imports", fraction=False),
        Parameter("export_elasticity", "sector", "[0, 50]", None,
                  "Price elasticity of export demand", fraction=False),
    ),
    accounts=(
        amount("imports", "sector", "Imports before tariffs, less re-exports", 0),
        amount("exports", "sector", "Home-made exports", 0),
        amount("re_exports", "sector", "Imports that are sold on abroad", 0),
    ),
    unknowns=(
        Unknown("exchange_rate"),  # e: the home price of foreign currency
        Unknown("foreign_assets", unit="base_gdp", base=0.0),  # F, in foreign currency
    ),
)
# fmt: on


def source(
    price: Array, exchange_rate: Array, import_markup: Array, base_import_markup: Array,
    import_share: Array, import_elasticity: Array,
) -> Named:  # fmt: skip
    home, imported = log(price), log(exchange_rate * import_markup / base_import_markup)
    composite = log_ces(home, imported, import_share, 1 - import_elasticity)
    import_index = exp(import_elasticity * (composite - imported))
    return {
        "input_prices": exp(composite),  # pq
        "home_index": exp(import_elasticity * (composite - home)),  # its part in a unit of use
        "import_content": import_share / base_import_markup * import_index,  # at the border price
    }


def trade(
    absorption: Array, home_index: Array, import_share: Array, price: Array, exchange_rate: Array,
    exports: Array, export_markup: Array, base_export_markup: Array, export_elasticity: Array,
) -> Named:  # fmt: skip
    world_price = exchange_rate * base_export_markup / export_markup
    exported = exports * (world_price / price) ** export_elasticity
    return {
        "exported": exported,  # Z
        "export_price": price,
        "sale_price": price,  # revenue per unit of output sold
        "demand": (1 - import_share) * home_index * absorption + exported,
    }


def pay_for_trade(
    absorption: Array, import_content: Array, exported: Array, export_price: Array,
    export_markup: Array, exchange_rate: Array,
) -> Named:  # fmt: skip
    """In home money. Re-exports cancel."""
    imported, export_sales = import_content * absorption, export_price * exported
    return {
        "imported": imported,  # M
        "import_bill": exchange_rate * imported,
        "export_sales": export_sales,
        "net_exports": export_markup * export_sales.sum() - exchange_rate * imported.sum(),
    }


def lend(
    last_foreign_assets: Array, foreign_assets: Array, exchange_rate: Array,
    next_exchange_rate: Array, interest: Array, next_interest_tax: Array, saver_return: Array,
    capital_mobility: Array, trend: Array, base_gdp: Array,
) -> Named:  # fmt: skip
    held = last_foreign_assets / trend
    abroad = (1 + saver_return) * next_exchange_rate / exchange_rate - 1
    wanted = capital_mobility * (abroad - (1 - next_interest_tax) * interest)
    return {
        "foreign_held": held,
        "outflow": foreign_assets - held,
        "foreign_interest": saver_return * held,
        # Scaled to stay near 1 for any mobility.
        "equations": {
            "capital flow": (foreign_assets - held - wanted) / (base_gdp + capital_mobility)
        },
    }


def balance_payments(
    net_exports: Array, outflow: Array, foreign_interest: Array, foreign_transfers: Array,
    exchange_rate: Array, base_gdp: Array, remitted: Named | None = None,
) -> Named:  # fmt: skip
    received = net_exports + exchange_rate * (foreign_interest + foreign_transfers - outflow)
    surplus = received - sum((remitted or {}).values())
    return {"equations": {"balance of payments": surplus / base_gdp}}


def report_trade(
    exported: Array, imported: Array, re_exports: Array, price: Array, export_price: Array,
    exchange_rate: Array, foreign_assets: Array, foreign_interest: Array, foreign_held: Array,
    inflation: Array,
) -> Named:  # fmt: skip
    return {
        "summable": {"exports": exported + re_exports, "imports": imported + re_exports},
        "by_sector": {"price": price, "export_price": export_price},
        "totals": {
            "exchange_rate": exchange_rate,
            "export_premium": (export_price - price) @ exported,
            "foreign_assets": foreign_assets,
        },
        "income_from_abroad": {
            "bonds": exchange_rate * (foreign_interest - inflation * foreign_held)
        },
    }
