"""Reforms side by side."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from dynatax.files.folders import write_folder
from dynatax.reports import run_tables, terminal
from dynatax.reports.page import Page, Section, json_text, page_files, table_text
from dynatax.reports.text_table import TextTable, money, signed, words
from dynatax.results.provenance import FORMAT, inputs_of
from dynatax.results.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VARIABLES = ("investment", "firm_value", "gdp", "consumption")


class Comparison:
    """`results` maps each reform's name, made unique, to its `Result`."""

    def __init__(self, results: Sequence[Result]) -> None:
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
        years = run_tables.milestones(first, min(r.paths.year.max() for r in results))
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

    def plot(self, variables: Sequence[str] | None = None) -> "Figure":
        """The reforms' paths, overlaid."""
        from dynatax.reports.figures import sheet

        return sheet(self._panels(variables))

    def save(self, folder: str | Path, plots: bool = True) -> None:
        """Write the files of `dynatax compare --out`."""
        sections = [
            Section("Headline figures", tables=[self._text()]),
            Section("Paths", panels=self._panels(None), figure="paths") if plots else None,
            *(
                Section(
                    name,
                    [run_tables.subtitle(r), run_tables.accuracy_sentence(r)],
                    run_tables.changes(r),
                )
                for name, r in self.results.items()
            ),
        ]
        warnings = [f"{name}: {text}" for name, r in self.results.items() for text in r.warnings]
        page = Page(
            "Reforms compared", "; ".join(self.results), [s for s in sections if s], (), warnings
        )
        files = page_files(page)
        for name in ("paths", "long_run"):
            frames = {label: getattr(result, name) for label, result in self.results.items()}
            files[f"{name}.csv"] = table_text(pd.concat(frames, names=["scenario"]).reset_index(0))
        files["comparison.csv"] = table_text(self.table.reset_index())
        summaries = {name: result.summary for name, result in self.results.items()}
        files["summary.json"] = json_text(
            {"format": FORMAT, "converged": True, "scenarios": summaries}
        )
        inputs = [path for r in self.results.values() for path in inputs_of(r.economy, r.reform)]
        write_folder(folder, "comparison", files, inputs)

    def print(self) -> None:
        """Show the headline figures in the terminal."""
        terminal.show([self._text()])

    def _panels(self, variables: Sequence[str] | None) -> list:
        from dynatax.reports.figures import path_panels

        return path_panels(list(self.results.values()), variables, list(self.results))

    def _text(self) -> TextTable:
        first = next(iter(self.results.values()))
        gdp = run_tables.gdp_of(first)
        rows = [
            [
                name,
                *(
                    money(x, gdp) if "revenue" in name else signed(x, 2 + (name == "Welfare"))
                    for x in row
                ),
            ]
            for name, row in self.table.iterrows()
        ]
        economies = [result.economy for result in self.results.values()]
        units = [f"{economy.unit} ({economy.name})" for economy in economies]
        unit = first.economy.unit if len(set(units)) == 1 else " and ".join(dict.fromkeys(units))
        note = (
            f"Revenue is in {unit} at current prices, over ten years from each reform's first "
            "news, without the tax on windfalls."
        )
        return TextTable("Change from the baseline, %", ["", *self.results], rows, note)


def _change(result: Result, variable: str, year: int | None) -> float:
    if year is not None and not result.paths.year.min() <= year <= result.paths.year.max():
        return float("nan")
    return result.change_pct(variable, year)
