"""What the public functions return: plain results that can also plot and save themselves."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from dynatax.files.folders import check_folder, write_folder
from dynatax.reports import run_tables, terminal
from dynatax.reports.answer_files import answer_files
from dynatax.reports.comparison import comparison_files, comparison_panels, comparison_table
from dynatax.reports.page import table_html
from dynatax.reports.run_files import run_files
from dynatax.reports.sweep_files import headline_table, sweep_files
from dynatax.results.comparison import Runs
from dynatax.results.provenance import inputs_of
from dynatax.results.run import Run
from dynatax.search import answers
from dynatax.sweeps.sweep_result import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(Run):
    """Levels are detrended and rates are fractions. docs/outputs.md describes every table."""

    def _repr_html_(self) -> str:
        return table_html(run_tables.headline(self))

    def plot(self, variables: Sequence[str] | None = None) -> "Figure":
        """Transition paths, a panel for each variable."""
        from dynatax.reports.figures import path_panels, sheet

        return sheet(path_panels([self], variables), self.reform.name)

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write the files of `dynatax run --out`."""
        _save(folder, "run", lambda: run_files(self, plots), [self])


class Comparison(Runs):
    """`results` maps each reform's name, made unique, to its `Result`."""

    def _repr_html_(self) -> str:
        return table_html(comparison_table(self))

    def plot(self, variables: Sequence[str] | None = None) -> "Figure":
        """The reforms' paths, overlaid."""
        from dynatax.reports.figures import sheet

        return sheet(comparison_panels(self, variables))

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write the files of `dynatax compare --out`."""
        _save(folder, "comparison", lambda: comparison_files(self, plots), self.results.values())

    def print(self) -> None:
        """Show the headline figures in the terminal."""
        terminal.show([comparison_table(self)])


class SweepResult(Sweep):
    """docs/sweeps.md describes every table. Failed draws are in `draws` and in no statistic."""

    def _repr_html_(self) -> str:
        return table_html(headline_table(self))

    def plot(self, variables: Sequence[str] | None = None) -> "Figure":
        """Fan charts, a panel for each variable."""
        from dynatax.reports.figures import sheet
        from dynatax.reports.sweep_figures import fan_panels

        return sheet(fan_panels(self, variables), self.result.reform.name)

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write the files of `dynatax sweep --out`."""
        _save(folder, "sweep", lambda: sweep_files(self, plots), [self.result])


class Answer(answers.Answer):
    """The reform that a search found, solved again from scratch."""

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write reform.toml, choices.csv and goals.csv, and all that `dynatax run` writes."""
        _save(folder, "search", lambda: answer_files(self, plots), [self.result])


def _save(
    folder: str | Path,
    kind: str,
    files: Callable[[], Mapping[str, bytes | str]],
    runs: Iterable[Run],
) -> None:
    check_folder(folder, kind)
    inputs = [path for run in runs for path in inputs_of(run.economy, run.reform)]
    write_folder(folder, kind, files(), inputs)
