"""Reforms side by side."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import pandas as pd

from dynatax.results.names import words
from dynatax.results.run import Run

_VARIABLES = ("investment", "firm_value", "gdp", "consumption")


def milestones(first_year: int, last_year: int) -> dict[str, int | None]:
    """Years 1, 5 and 10, and the long run."""
    years = [year for year in (first_year, first_year + 4, first_year + 9) if year <= last_year]
    return {str(year): year for year in years} | {"Long run": None}


class Runs:
    """`results` maps each reform's name, made unique, to its `Result`."""

    def __init__(self, results: Sequence[Run]) -> None:
        names = Counter(result.reform.name for result in results)
        self.results = {
            result.reform.name + (f" ({n})" if names[result.reform.name] > 1 else ""): result
            for n, result in enumerate(results, 1)
        }

    @cached_property
    def table(self) -> pd.DataFrame:
        """Headline figures, a column for each reform. All but revenue are percentages."""
        results = self.results.values()
        first = min(result.first_year for result in results)
        years = milestones(first, min(r.paths.year.max() for r in results))
        # A later reform's own first year is where announcing it shows most.
        later = {str(r.first_year): r.first_year for r in results if r.first_year != first}
        rows = {
            f"{words(name)}, {label.lower()}": [_change(r, name, year) for r in results]
            for name in _VARIABLES
            for label, year in sorted((years | later).items())
        }
        rows["Welfare"] = [result.welfare_pct for result in results]
        for kind in ("static", "dynamic"):
            rows[f"Ten-year revenue, {kind}"] = [result.score[kind]["total"] for result in results]
        return pd.DataFrame(rows, index=list(self.results)).T.rename_axis("figure")


def _change(result: Run, variable: str, year: int | None) -> float:
    if year is not None and not result.paths.year.min() <= year <= result.paths.year.max():
        return float("nan")
    return result.change_pct(variable, year)
