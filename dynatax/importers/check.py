"""The calibrated model beside the published figures."""

from dataclasses import dataclass

import numpy as np

from dynatax.arrays import ratio
from dynatax.importers.build import Build
from dynatax.importers.flows import amount, some

_CAPITAL_TOLERANCE = 1e-4


@dataclass
class Fit:
    """What the model's benchmark came to. Arrays are by sector."""

    gdp: float
    output: np.ndarray
    wage_bill: np.ndarray
    capital: np.ndarray
    equity_premium: np.ndarray
    other_investment: float


def largest_gap(build: Build, fit: Fit) -> float:
    """The worst relative miss among GDP and each industry's output and wage bill."""
    published = build.published
    data = np.concatenate([[published.gdp], published.output, published.compensation])
    model = np.concatenate([[fit.gdp], fit.output, fit.wage_bill])
    return float(np.abs(ratio(model - data, data)).max())


def capital_adjustments(build: Build, fit: Fit, limits: tuple[float, float]) -> list[str]:
    """Where no steady state could have the observed capital or investment."""
    values = build.economy.values
    is_set = "equity_premium" in values
    allowed = f"equity_premium from {limits[0]:g} to {limits[1]:g}"
    found = []
    if "capital" in values:
        missed = np.abs(fit.capital / values["capital"] - 1) > _CAPITAL_TOLERANCE
        if missed.any():
            names = some(np.array(build.economy.sectors)[missed].tolist(), limit=12)
            cause = "equity_premium is set" if is_set else f"No {allowed} fits the given stock"
            found.append(f"{cause}, so capital follows from surplus in: {names}.")
    if abs(fit.other_investment) > 1e-6 * fit.gdp:
        if is_set or "capital" in values:
            cause = "Keeping this capital on its growth path takes"
        else:
            cause = f"No {allowed} fits observed investment. The nearest gives"
        found.append(
            f"{cause} investment of {amount(values['investment'] - fit.other_investment)}, against "
            f"{amount(values['investment'])} observed. The gap, {amount(fit.other_investment)}, is "
            "carried as a fixed demand that does not respond to tax."
        )
    return found
