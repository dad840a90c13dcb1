"""Solve 1,000 seeded random reforms on uk1980 or uk2019, and count those that fail."""

import sys
import warnings
from collections import Counter

import numpy as np
import random_reforms
from measuring import report

import dynatax

REFORMS = 1000
# Each reform moves one to four instruments to a level drawn evenly from these ranges.
LEVELS = {
    "corporate_rate": (0.1, 0.65),
    "personal_rate": (0.2, 0.5),
    "dividend_credit": (0, 0.4),
    "capital_gains_rate": (0, 0.2),
    "payroll_rate": (0, 0.2),
    "property_rate": (0, 0.04),
    "first_year_allowance": (0, 1),
    "writing_down_allowance": (0.02, 0.3),
    "investment_grant": (0, 0.15),
    "pool_indexation": (0, 1),
    "interest_deductibility": (0, 1),
    "vat_rate": (0, 0.25),
    "tariff_rate": (0, 0.2),
}
PARAMETERS = {
    "ies": (0.3, 1.5),
    "adjustment_cost": (5, 30),
    "agency_cost": (0.3, 1.5),
    "labour_elasticity": (0, 0.5),
}


def random_reform(random: np.random.Generator, economy: dynatax.Economy) -> dynatax.Reform:
    changes = []
    for name in random.choice(list(LEVELS), random.integers(1, 5), replace=False):
        level, start = random.uniform(*LEVELS[name]), 1980 + int(random.integers(0, 10))
        timing = random.choice(["permanent", "phased", "temporary", "surprise"])
        steps = np.linspace(economy.values[name].mean(), level, random.integers(3, 11))[1:]
        fields = {"path": steps} if timing == "phased" else {"to": level}
        fields |= {"end": start + int(random.integers(0, 10))} if timing == "temporary" else {}
        fields |= {"announced": start} if timing == "surprise" else {}
        changes.append(dynatax.Change(instrument=name, start=start, **fields))
    settings = {name: random.uniform(*ends) for name, ends in PARAMETERS.items()}
    settings["capital_mobility"] = random.choice([0, 1e5, 1e6, 1e7])
    settings["windfall_exempt"] = random.integers(2)
    debt = {"borrow_until": 1980 + int(random.integers(10)), "speed": random.uniform(0.05, 0.3)}
    return dynatax.Reform(
        changes=changes, announced=1980, set=settings,
        closure=random.choice(random_reforms.CLOSURES),
        debt=debt if random.random() < 0.25 else None,
    )  # fmt: skip


def is_beyond_any_rate(economy: dynatax.Economy, reform: dynatax.Reform) -> bool:
    """Whether, after some piece of news, no rate of the closure's tax pays in the long run.

    It traces the Laffer curve under the lump-sum closure, apart from the search that failed.
    """

    year = economy.base_year

    def surplus(changes: list[dynatax.Change], points: float) -> float:
        moved = dynatax.Change(instrument=reform.closure, add=points)
        funded = reform.replace(changes=[*changes, moved], closure="lump_sum", debt=None)
        try:
            return dynatax.solve(economy, funded, horizon=75).value("closure").reform
        except (dynatax.InputError, dynatax.NoEquilibrium):
            return -np.inf

    def best(news: int) -> float:
        known = [change for change in reform.changes if (change.announced or year) <= news]
        return max(surplus(known, points) for points in np.arange(-0.15, 0.5, 0.01))

    dates = {year, *(change.announced or year for change in reform.changes)}
    return reform.closure in LEVELS and any(-np.inf < best(news) < 0 for news in dates)


def count_solved(economy: dynatax.Economy, reforms: list[dynatax.Reform]) -> None:
    worst, beyond, cautions = [], 0, Counter()
    for number, reform in enumerate(reforms):
        try:
            result = dynatax.solve(economy, reform)
        except dynatax.NoEquilibrium as error:
            if is_beyond_any_rate(economy, reform):
                beyond += 1
            else:
                print(f"  {number}: {'; '.join(c.describe() for c in reform.changes)}\n  {error}")
            continue
        assert np.isfinite(result.paths.reform).all()
        worst.append(max(result.summary["max_residual"], result.summary["walras_residual"]))
        cautions.update(" ".join(text.split()[:4]) for text in result.warnings)
    print(f"  {len(reforms) - len(worst)} failed, {beyond} of them past the top of a Laffer curve")
    print(f"  Warnings: {dict(cautions)}")
    settled = 100 * (len(worst) + beyond) / len(reforms)
    report("share solved, or shown to have no equilibrium, %", settled, at_least=99)
    report("largest residual or Walras check among them", max(worst), at_most=1e-9)


def main(name: str = "uk1980") -> None:
    warnings.simplefilter("ignore", dynatax.DynataxWarning)
    random, economy = np.random.default_rng(0), dynatax.load_economy(name)
    if name != "uk1980":
        reforms = [random_reforms.random_reform(random, economy) for _ in range(REFORMS)]
        count_solved(economy, reforms)
        return
    reforms = [random_reform(random, economy) for _ in range(REFORMS)]
    print("With fixed hours, as uk1980 has them")
    count_solved(economy, [r.replace(set=r.set | {"labour_elasticity": 0}) for r in reforms])
    print("The same reforms, with hours that respond")
    count_solved(economy, reforms)


if __name__ == "__main__":
    main(*sys.argv[1:])
