"""Tax rates and elasticities that no input-output table holds, from data/defaults.toml."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from dynatax.files.text import read_toml
from dynatax.importers import isic
from dynatax.importers.aggregation import Grouping
from dynatax.importers.flows import Flows, Log
from dynatax.model.declarations import ASSETS

FILE = Path(__file__).parents[1] / "data" / "defaults.toml"


@cache
def _defaults() -> dict[str, Any]:
    return read_toml(FILE)


def usual_industry(divisions: isic.Divisions) -> str | None:
    """The default industry for a product in these divisions."""
    for name, industry in _defaults()["industries"].items():
        if divisions and min(divisions) in isic.in_ranges(industry["isic"]):
            return str(name)
    return None


def industry_kinds(usual: list[str | None], grouping: Grouping) -> list[str | None]:
    """The default industry that each product is like: by its code, or by its sector's name."""
    return [
        kind or (sector if sector in _defaults()["industries"] else None)
        for kind, sector in zip(usual, grouping.sector_of, strict=True)
    ]


def with_defaults(
    known: dict[str, np.ndarray],
    flows: Flows,
    grouping: Grouping,
    kinds: list[str | None],
    log: Log,
) -> dict[str, Any]:
    """The known values by sector, with defaults for their gaps (NaN) and for all the others."""
    defaults = _defaults()
    weights = grouping.to_sectors * flows.capital_weights
    weights /= weights.sum(1, keepdims=True)
    values: dict[str, Any] = dict(known)

    def fill(name: str, default: Any, basis: str) -> None:
        gaps = np.isnan(values.get(name, np.nan))
        if gaps.any():
            values[name] = np.where(gaps, default, values.get(name, 0.0))
            log.defaults[name] = basis

    for name, entry in defaults["parameters"].items():
        own = [defaults["industries"].get(kind, {}).get(name, entry["value"]) for kind in kinds]
        # Rounded, so that the same default is the same number in every industry.
        by_sector = own[0] if len(set(own)) == 1 else np.round(weights @ own, 12)
        fill(name, by_sector, entry["basis"])
    shares = np.array([values[f"share_{asset}"] + np.zeros(len(weights)) for asset in ASSETS])
    for name, entry in defaults["by_asset"].items():
        fill(name, np.array([entry[asset] for asset in ASSETS]) @ shares, entry["basis"])
    return values
