"""Given what each tax raises, find the share of its base that is taxed."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from dynatax.economy.economy import Economy, as_number
from dynatax.economy.parameters import STORED
from dynatax.errors import InputError, find_name
from dynatax.files.tables import read_table
from dynatax.importers.surplus import with_values
from dynatax.model.declarations import Named

Receipts = str | Path | Mapping[str, float] | None

# What is scaled to meet each tax's receipts. The last four are effective rates already.
LEVERS = {
    "corporate": "taxed_profit_share",
    "earnings": "taxed_earnings_share",
    "employee": "taxed_employee_share",
    "interest": "taxed_interest_share",
    "dividends": "taxed_dividends_share",
    "gains": "capital_gains_rate",
    "payroll": "payroll_rate",
    "property": "property_rate",
    "vat": "vat_rate",
}
# The table fixes these, so they are only set beside the model's.
COMPARED = ("excise", "tariff", "withholding")
WIDEST_BASE, HIGHEST_RATE = 2.0, 0.9


def read_receipts(source: Receipts) -> dict[str, float]:
    if isinstance(source, str | Path):
        table = read_table(source, "tax")
        given, where = dict(zip(table.labels, table.numbers("revenue"), strict=True)), str(source)
    else:
        given, where = dict(source or {}), "receipts"
    receipts = {}
    for tax, value in given.items():
        name = find_name("tax", tax, [*LEVERS, *COMPARED], where)
        receipts[name] = as_number(value, f"{where}: {tax}")
        if not 0 <= receipts[name] < np.inf:
            raise InputError(
                f"{where}: {tax} raises {value}. Give zero or more, in the table's unit."
            )
    return receipts


def check_scale(receipts: Mapping[str, float], gdp: float) -> None:
    share = sum(receipts.values()) / gdp
    if share > 0.7 or 0 < share < 1e-4:
        raise InputError(
            f"The receipts add up to {share:.3g} times GDP. Give them in the table's unit."
        )


def step_towards(economy: Economy, receipts: Mapping[str, float], totals: Named) -> Economy:
    """Scale each lever by the ratio of receipts to what the model raises."""
    values = dict(economy.values)
    for tax in receipts.keys() & LEVERS.keys():
        name, raised = LEVERS[tax], float(totals.get(f"revenue_{tax}", 0))
        if tax == "vat" and "vat_standard_rate" in values:
            continue  # its statutory shares say who pays
        if tax == "property" and not values[name].any():
            values[name] = 1e-2 * economy.business_share
        elif raised > 0:
            top = (
                WIDEST_BASE
                if name.startswith("taxed_")
                else 0.99 * min(STORED[name].bounds[1], HIGHEST_RATE)
            )
            values[name] = np.minimum(values[name] * min(receipts[tax] / raised, 1.5), top)
    # Excise takes up what VAT leaves of the table's taxes on households.
    before, taxed = economy.values, economy.values["vat_rate"] != 0
    with_vat = values["household"] * (1 + values["vat_rate"])
    lost = (before["household"] * (1 + before["vat_rate"]) - with_vat) @ (1 + before["excise_rate"])
    if lost:
        values["excise_rate"] = before["excise_rate"] + taxed * lost / (taxed @ with_vat)
    return with_values(economy, **values)


def move_property_tax(economy: Economy, given: Economy) -> Economy:
    """The table has taxes on business property among those on production, so they leave there."""
    values = economy.values
    buildings = values["share_buildings"] * (values["capital"] - values["public_capital"])
    moved = (values["property_rate"] - given.values["property_rate"]) * buildings
    return with_values(
        economy, output_rate=given.values["output_rate"] - moved / values["gross_output"]
    )
