"""Every reported variable, by industry and in total, as the columns of one matrix."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from dynatax.engine.closure import closure_moves
from dynatax.engine.problem import Plan
from dynatax.engine.record import BASE_YEAR, LONG_RUN, Record
from dynatax.errors import InputError, find_name, whole_number
from dynatax.model.blocks import INSTRUMENTS
from dynatax.model.government import LUMP_SUM
from dynatax.results.solved import Solved

TOTAL = "total"
ROUNDING = 1e-9  # of GDP: a sum below this, where the baseline has none, is the solver's noise


class Series(NamedTuple):
    labels: list[tuple[str, str]]  # variable, sector
    values: np.ndarray  # the record's rows, by label
    baseline: np.ndarray

    def column(self, variable: str, sector: str) -> int:
        if (variable, sector) not in self.labels:
            variable = find_name("variable", variable, dict(self.labels))
            sector = find_name("sector", sector, [s for name, s in self.labels if name == variable])
        return self.labels.index((variable, sector))

    def change_pct(self, gdp: float) -> np.ndarray:
        """From a baseline of zero there is no percentage: it is 0 if nothing moves, else NaN."""
        is_zero = (self.baseline[BASE_YEAR] == 0) | (self.baseline == 0)
        change = 100 * (self.values / np.where(is_zero, np.nan, self.baseline) - 1)
        noise = [
            ROUNDING if name in ("closure", *INSTRUMENTS) else ROUNDING * gdp
            for name, _ in self.labels
        ]
        return np.where(is_zero & (abs(self.values - self.baseline) < noise), 0.0, change)


def columns_of(record: Record, sectors: Sequence[str]) -> tuple[list[tuple[str, str]], np.ndarray]:
    labels, columns = [], []
    for name in sorted(record.by_sector | record.totals):
        if name in record.totals:
            labels.append((name, TOTAL))
            columns.append(record.totals[name][:, None])
        if name in record.by_sector:
            labels += [(name, sector) for sector in sectors]
            columns.append(record.by_sector[name])
    return labels, np.hstack(columns)


def series_of(solved: Solved) -> Series:
    labels, values = _with_instruments(solved)
    if solved.baseline:
        return Series(labels, values, _with_instruments(solved.baseline)[1])
    return Series(labels, values, np.broadcast_to(values[BASE_YEAR], values.shape))


def _with_instruments(solved: Solved) -> tuple[list[tuple[str, str]], np.ndarray]:
    """Also the rates in force of each instrument that the reform or its closure moves."""
    reform, economy, par = solved.plan.reform, solved.economy, solved.par
    moved = {change.instrument for change in reform.changes} | {reform.closure}
    labels, values = columns_of(solved.record, economy.sectors)
    columns = [values]
    for name in sorted(moved - {LUMP_SUM}):
        rates, instrument = solved.statutory[name], INSTRUMENTS[name]
        if name == reform.closure:
            rates = rates + closure_moves(solved.plan, solved.record.totals["closure"], par)
        if instrument.shape == "asset":
            rates = (rates * par.asset_shares).sum(1)
        names = [TOTAL] if instrument.shape == "scalar" else economy.labels_of(instrument)
        labels += [(name, label) for label in names]
        columns.append(rates.reshape(len(rates), -1))
    return labels, np.hstack(columns)


def tables(series: Series, solved: Solved) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`paths` and `long_run`."""
    variables, sectors = map(np.array, zip(*series.labels, strict=True))
    change, years = series.change_pct(solved.par.base_gdp), solved.plan.horizon

    def table(rows: slice) -> pd.DataFrame:
        count = len(change[rows])
        columns = {
            "variable": variables.repeat(count),
            "sector": sectors.repeat(count),
            "baseline": series.baseline[rows].T.ravel(),
            "reform": series.values[rows].T.ravel(),
            "change_pct": change[rows].T.ravel(),
        }
        return pd.DataFrame(columns)

    paths = table(slice(years))
    paths.insert(0, "year", np.tile(solved.calendar, len(variables)))
    return paths, table(slice(LONG_RUN, BASE_YEAR))


class Value(NamedTuple):
    variable: str
    baseline: float
    reform: float
    change_pct: float


def look_up(series: Series, solved: Solved, variable: str, year: int | None, sector: str) -> Value:
    row = LONG_RUN if year is None else row_of(year, solved.plan)
    column = series.column(variable, sector)
    cells = np.ix_([row, BASE_YEAR], [column])
    one = Series([series.labels[column]], series.values[cells], series.baseline[cells])
    reform, baseline = float(one.values[0, 0]), float(one.baseline[0, 0])
    return Value(
        one.labels[0][0], baseline, reform, float(one.change_pct(solved.par.base_gdp)[0, 0])
    )


def row_of(year: int, plan: Plan) -> int:
    first = plan.economy.base_year
    if isinstance(year, str):
        fix = f"Write the year as a number, and an industry as sector={year!r}."
        raise InputError(f"The year is {year!r}. {fix}")
    year = whole_number(year, "The year")
    if not first <= year < first + plan.horizon:
        raise InputError(
            f"The year is {year}; give one from {first} to {first + plan.horizon - 1}."
        )
    return year - first
