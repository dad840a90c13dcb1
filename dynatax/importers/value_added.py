"""Wages and production taxes by industry, for tables that give value added as one row."""

from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from dynatax.errors import InputError, find_name, plain_name
from dynatax.files.grids import Book, Grid
from dynatax.files.tables import read_table
from dynatax.importers.flows import Log, amount, some

MAX_MISMATCH = 0.02  # of all value added; beyond it, the file is for another country or year
_OECD_PARTS = ("labr", "otxs", "gops")
_COLUMNS = ("compensation", "production_taxes", "surplus")


def file_beside(table: Path, pattern: str) -> Path | None:
    found = sorted(
        path
        for path in table.expanduser().parent.iterdir()
        if fnmatchcase(path.name.lower(), pattern.lower()) and path.suffix.lower() != ".zip"
    )
    if len(found) > 1:
        names = some([path.name for path in found])
        raise InputError(f"{names} are all beside {table}. Choose one with --value-added.")
    return found[0] if found else None


def split_value_added(
    codes: list[str], total: np.ndarray, path: Path, country: str | None, year: int, log: Log
) -> tuple[np.ndarray, np.ndarray]:
    """Compensation and production taxes, from the OECD's VAROW file or from a plain table."""
    grid = Book(path).grid()
    part = _oecd_part_column(grid)
    given = _plain(path) if part is None else _oecd(grid, part, country, year)
    missing = [c for c, v in zip(codes, total, strict=True) if v and plain_name(c) not in given]
    if missing:
        raise InputError(f"{path} has no value added for {some(missing)}. Add their rows.")
    compensation, taxes, surplus = np.array([given.get(plain_name(c), [0] * 3) for c in codes]).T
    gaps = np.nan_to_num(np.abs(compensation + taxes + surplus - total))
    if gaps.sum() > MAX_MISMATCH * np.abs(total).sum():
        worst = int(np.argmax(gaps))
        raise InputError(
            f"{path} does not fit the table: it gives {codes[worst]} value added of "
            f"{amount((compensation + taxes + surplus)[worst])}, against {amount(total[worst])}. "
            "Check the country, the year and the unit."
        )
    log.notes.append(
        f"Wages and production taxes are from {path.name}; surplus is the rest of value added."
    )
    return compensation, taxes


def _oecd_part_column(grid: Grid) -> int | None:
    """VAROW has no header: its columns are VAL, country, year, part, industry and amount."""
    for row in grid.rows[:50]:
        for column in range(2, len(row) - 2):
            if plain_name(row[column]) in _OECD_PARTS:
                return column
    return None


def _oecd(grid: Grid, part: int, country: str | None, year: int) -> dict[str, list[float]]:
    if country is None:
        raise InputError(
            f"{grid.where} covers many countries, and the table's name does not say which it is. "
            "Pass its three-letter code with --country."
        )
    by_country: dict[str, list[int]] = {}
    for index, row in enumerate(grid.rows):
        if str(row[part]).lower() in _OECD_PARTS:
            by_country.setdefault(str(row[part - 2]).upper(), []).append(index)
    rows = by_country[find_name("country", country, by_country, grid.where)]
    years = [f"{grid.number(row, part - 1):.0f}" for row in rows]
    wanted = find_name("year", str(year), sorted(set(years)), f"{grid.where}, {country}")
    given: dict[str, list[float]] = {}
    for index in (row for row, its in zip(rows, years, strict=True) if its == wanted):
        parts = given.setdefault(plain_name(grid.text(index, part + 1)), [0.0] * 3)
        parts[_OECD_PARTS.index(grid.text(index, part).lower())] = grid.number(index, part + 2, 0.0)
    return given


def _plain(path: Path) -> dict[str, list[float]]:
    table = read_table(path, "code")
    for column in table.columns:
        find_name("column", column, _COLUMNS, str(path))
    columns = [table.numbers("compensation", blank=0.0)] + [
        table.numbers(name, blank=0.0)
        if name in table.columns
        else np.full(len(table.labels), fill)
        for name, fill in (("production_taxes", 0.0), ("surplus", np.nan))
    ]
    return dict(zip(map(plain_name, table.labels), np.transpose(columns).tolist(), strict=True))
