"""A finished sweep, as users see it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from dynatax.results.run import Run


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """docs/sweeps.md describes every table. Failed draws are in `draws` and in no statistic."""

    result: Run  # the reform as written, with nothing varied
    draws: pd.DataFrame
    headline: pd.DataFrame  # statistics of the results in `draws`
    bands: pd.DataFrame  # statistics of every path
    long_run_bands: pd.DataFrame
    tornado: pd.DataFrame
    sobol: pd.DataFrame
    summary: dict[str, Any]

    def __repr__(self) -> str:
        failed = self.summary["failed"]
        return f"<Sweep of {self.result.reform.name!r}: {len(self.draws)} draws, {failed} failed>"
