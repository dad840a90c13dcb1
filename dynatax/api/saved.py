"""`dynatax.load_result`"""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from dynatax.errors import InputError, find_name
from dynatax.files.paths import user_path
from dynatax.files.tables import FORMULA_STARTS
from dynatax.files.versions import check_format
from dynatax.reforms.reform import Reform
from dynatax.reforms.reform_files import load_reform

FORMAT = 1
_LABELS = ("variable", "sector", "tax", "measure", "group", "asset")
_TABLES = (
    "paths", "long_run", "revenue", "effective_tax_rates", "corporate_tax_rates", "contributions",
    "scorecard", "groups", "generations",
)  # fmt: skip


class SavedResult:
    """A run as it was saved. Its tables have the names of a `Result`'s."""

    def __init__(self, folder: Path, summary: dict[str, Any]) -> None:
        self.folder, self.summary = folder, summary
        self.welfare_pct, self.first_year = summary["welfare_pct"], summary["first_year"]
        self.warnings, self.incidence = summary["warnings"], summary["incidence"]
        self.score = pd.DataFrame(summary["score"], dtype=float).T.rename_axis("tax")
        self._tables = {n: _read(folder / f"{n}.csv") for n in _TABLES if _has(folder, n)}
        self._tables["contributions"] = self._tables["contributions"].set_index("measure")

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name in _TABLES and name in self._tables:
            return self._tables[name]
        raise AttributeError(f"This saved run has no {name}.")

    def __repr__(self) -> str:
        name = self.summary["reform"]["name"]
        return f"<Saved result of {name!r}: welfare {self.welfare_pct:+.3f}%>"

    def _repr_html_(self) -> str:
        totals = self.long_run[self.long_run.sector == "total"]
        return str(totals.set_index("variable")[["change_pct"]].to_html(float_format="%.2f"))

    @cached_property
    def reform(self) -> Reform:
        return load_reform(self.folder / "reform.toml")

    def value(self, variable: str, year: int | None = None, sector: str = "total") -> pd.Series:
        """A variable's `baseline`, `reform` and `change_pct` in a year, or in the long run."""
        rows = self.long_run if year is None else self.paths
        for column, wanted in (("variable", variable), ("sector", sector), ("year", year)):
            if wanted is not None:
                labels = rows[column].astype(str)
                rows = rows[labels == find_name(column, str(wanted), labels.unique())]
        return rows.iloc[0]

    def change_pct(self, variable: str, year: int | None = None, sector: str = "total") -> float:
        return float(self.value(variable, year, sector).change_pct)


def load_result(folder: str | Path) -> SavedResult:
    """Open what `dynatax run --out` or `Result.save` wrote, without solving."""
    root = user_path(folder)
    try:
        summary = json.loads((root / "summary.json").read_bytes())
        check_format(summary["format"], FORMAT, str(root / "summary.json"))
        if all(_has(root, name) for name in ("paths", "long_run", "revenue", "contributions")):
            return SavedResult(root, summary)
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(f"{folder} holds no whole run. Name a folder that `dynatax run --out` wrote.")


def _has(folder: Path, table: str) -> bool:
    return (folder / f"{table}.csv").is_file()


def _read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, converters=dict.fromkeys(_LABELS, _unguarded))
    for name, column in table.items():
        if name in ("reform", "baseline", "change_pct"):
            table[name] = column.astype(float)  # a table saved again in another locale fails here
    return table


def _unguarded(text: str) -> str:
    return (
        text[1:] if text.startswith("'") and text.lstrip("'").startswith(FORMULA_STARTS) else text
    )
