"""A finished sweep, as users see it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from dynatax.results.provenance import inputs_of
from dynatax.results.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """docs/sweeps.md describes every table. Failed draws are in `draws` and in no statistic."""

    result: Result  # the reform as written, with nothing varied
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

    def plot(self, variables: Sequence[str] | None = None) -> "Figure":
        """Fan charts, a panel for each variable."""
        from dynatax.reports.figures import sheet
        from dynatax.reports.sweep_figures import fan_panels

        return sheet(fan_panels(self, variables), self.result.reform.name)

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write the files of `dynatax sweep --out`."""
        from dynatax.files.folders import write_folder
        from dynatax.reports.sweep_files import sweep_files

        inputs = inputs_of(self.result.economy, self.result.reform)
        write_folder(folder, "sweep", sweep_files(self, plots), inputs)
