"""A published table with what is known about it: layout, country and year."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from dynatax.errors import InputError, whole_number
from dynatax.files.grids import Book, Grid
from dynatax.files.paths import user_path
from dynatax.importers.flows import Flows, Log
from dynatax.importers.input_output import read_input_output
from dynatax.importers.isic import Divisions
from dynatax.importers.layouts import Layout, find_table
from dynatax.importers.sam import read_sam
from dynatax.importers.value_added import file_beside, split_value_added

_YEAR = r"(?<!\d)((?:19|20)\d\d)(?!\d)"


@dataclass
class Source:
    path: Path
    layout: Layout
    country: str | None
    year: int
    flows: Flows
    files: list[Path]  # all that were read

    @property
    def divisions(self) -> list[Divisions]:
        return [self.layout.divisions(code) for code in self.flows.codes]


def read_source(
    path: Path,
    log: Log,
    layout_name: str | Path | None = None,
    value_added: Path | None = None,
    country: str | None = None,
    year: int | None = None,
) -> Source:
    book = Book(path)
    layout, grid, header = find_table(book, layout_name)
    in_name = re.search(rf"(?<![A-Za-z])([A-Za-z]{{3}})[ _-]?{_YEAR}", path.stem)
    country = country or layout.country or (in_name[1] if in_name else None)
    country = country.strip().upper() if country else None
    year = None if year is None else whole_number(year, "year")
    year = year or layout.year or _year(path, grid, header)
    if layout.kind == "sam":
        if value_added:
            raise InputError(f"{path} has its own factor accounts. Leave --value-added out.")
        flows = read_sam(grid, header, layout, log)
    else:
        if value_added is None and layout.value_added_file:
            value_added = file_beside(path, layout.value_added_file)
        split = (
            partial(split_value_added, path=value_added, country=country, year=year, log=log)
            if value_added
            else None
        )
        flows = read_input_output(book, grid, header, layout, split, log)
    if flows.output.sum() <= 0 or flows.compensation.sum() <= 0:
        raise InputError(f"{path} shows no output or no wages. Check those rows, and the layout.")
    files = [user_path(name) for name in (path, layout_name, value_added) if name]
    return Source(path, layout, country, year, flows, files)


def _year(path: Path, grid: Grid, header: int) -> int:
    """The year in the file's name or, failing that, in the table's title."""
    titles = [cell for row in grid.rows[:header] for cell in row] + [grid.rows[header][0]]
    in_title = re.findall(_YEAR, " ".join(cell for cell in titles if isinstance(cell, str)))
    in_name = re.findall(_YEAR, path.stem)
    years = [year for year in in_name if year in in_title] or in_name or in_title
    if len(set(years)) != 1:
        raise InputError(f"{path}: neither its name nor its title gives one year. Pass --year.")
    return int(years[0])
