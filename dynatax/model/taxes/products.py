"""Taxes on sales, purchases and trade."""

from dynatax.arrays import Array
from dynatax.model.declarations import Block, Named, Parameter
from dynatax.model.steps import assessed

# fmt: off
BLOCK = Block(
    "taxes on products",
    instruments=(
        Parameter("vat_rate", "good", "(-1, 2]", 0, "VAT on household purchases, excise included"),
        Parameter("excise_rate", "good", "(-1, 10]", 0, "Other taxes on household purchases"),
        Parameter("output_rate", "sector", "[-5, 1)", 0, "Tax on sales, less subsidies"),
        Parameter("tariff_rate", "sector", "(-1, 3]", 0, "Tax on imports"),
        Parameter("export_rate", "scalar", "(-1, 1]", 0, "Tax on home-made exports"),
        Parameter("investment_goods_rate", "scalar", "(-1, 1]", 0,
                  "Tax on purchases of investment goods"),
    ),
    parameters=(
        Parameter("other_purchase_rate", "scalar", "(-1, 1]", 0,
                  "Tax on government purchases and inventories"),
    ),
)
# fmt: on


def product_rates(
    vat_rate: Array, excise_rate: Array, output_rate: Array, tariff_rate: Array,
    export_rate: Array, investment_goods_rate: Array, other_purchase_rate: Array,
) -> Named:  # fmt: skip
    """Each markup is the price with tax over that without."""
    return {
        "vat": vat_rate,
        "consumer_markup": (1 + vat_rate) * (1 + excise_rate),
        "output_kept": 1 - output_rate,
        "import_markup": 1 + tariff_rate,
        "export_markup": 1 + export_rate,
        "capital_markup": 1 + investment_goods_rate,  # on what firms invest
        "investment_markup": 1 + investment_goods_rate,  # on the rest
        "other_markup": 1 + other_purchase_rate,
    }


@assessed
def tax_products(
    purchases: Array, turnover: Array, import_bill: Array, export_sales: Array,
    capital_goods: Array, other_capital_goods: Array, other_purchases: Array, vat: Array,
    excise_rate: Array, output_rate: Array, tariff_rate: Array, export_rate: Array,
    investment_goods_rate: Array, other_purchase_rate: Array,
) -> Named:  # fmt: skip
    by_industry = export_rate * export_sales + investment_goods_rate * capital_goods
    others = investment_goods_rate * other_capital_goods + other_purchase_rate * other_purchases
    return {
        "yields": {
            "vat": vat * (1 + excise_rate) * purchases,
            "excise": excise_rate * purchases,
            "output": output_rate * turnover,
            "tariff": tariff_rate * import_bill,
            "other_products": by_industry.sum(-1, keepdims=True) + others,
        }
    }
