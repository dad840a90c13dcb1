"""The steps from a published table to an economy, in order."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dynatax.economy.economy import Economy, flatten_settings
from dynatax.files.paths import user_path
from dynatax.importers import assembly
from dynatax.importers.aggregation import Grouping, Sectors, aggregate, group_products
from dynatax.importers.balancing import balance
from dynatax.importers.capital import capital_values
from dynatax.importers.defaults import (
    Guide,
    default_ranges,
    guides,
    industry_kinds,
    usual_industry,
    with_defaults,
)
from dynatax.importers.flows import Flows, Log
from dynatax.importers.repairs import clear_negatives, repair
from dynatax.importers.sources import Source


@dataclass
class Build:
    """An economy, with all that its calibration report needs."""

    economy: Economy
    source: Source
    grouping: Grouping
    published: Flows  # by sector, before any adjustment
    settings: Mapping[str, Any]
    log: Log
    guides: dict[str, Guide]
    receipts: dict[str, float] = field(default_factory=dict)  # by tax, where they are known


def build_economy(
    source: Source,
    log: Log,
    sectors: Sectors = None,
    capital: Path | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Build:
    where = str(source.path)
    settings = flatten_settings(settings or {})
    source.files += [user_path(name) for name in (sectors, capital) if isinstance(name, str | Path)]
    products = deepcopy(source.flows)
    balance(products, where, log)
    usual = [usual_industry(divisions) for divisions in source.divisions]
    grouping = group_products(products, sectors, usual, log)
    kinds = industry_kinds(usual, grouping)
    clear_negatives(products, log)
    industries = aggregate(products, grouping)
    repair(industries, log)

    known = {}
    if capital is not None:
        known = capital_values(capital, products, source.divisions, grouping, source.year, log)
    taxable = assembly.taxable_goods(products, grouping, kinds)
    values = with_defaults(known, products, grouping, kinds, log)
    values |= assembly.industry_values(industries, where, log)
    values |= assembly.good_values(products, industries, grouping, taxable, log)
    economy = Economy(
        name=f"{source.country.lower()}{source.year}" if source.country else source.path.stem,
        base_year=source.year,
        sectors=tuple(grouping.sectors),
        goods=tuple(grouping.goods),
        good_sectors=tuple(grouping.goods.values()),
        intermediate=industries.intermediate.copy(),
        values=values,
        unit=source.layout.unit,
        description=f"Calibrated to {source.path.name}",
        ranges=default_ranges(),
        source=where,
    )
    economy = assembly.apply_settings(economy, settings, taxable, log)
    published = aggregate(source.flows, grouping)
    return Build(
        economy, source, grouping, published, settings, log, guides(products, grouping, kinds)
    )
