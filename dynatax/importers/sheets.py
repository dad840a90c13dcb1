"""The body of a published table: its named rows and columns, and the numbers where they cross."""

from collections.abc import Sequence

import numpy as np

from dynatax.errors import InputError, plain_name
from dynatax.files.grids import Grid
from dynatax.importers.layouts import Layout, role_of, stem

MAX_ACCOUNTS = 1500
HEADING_ROWS = 4  # over which a column's heading may run


class Sheet:
    """The cells under a header row. Those left of `first_column` name the rows."""

    def __init__(self, grid: Grid, header: int, first_column: int) -> None:
        self.grid, self.header, self.first_column = grid, header, first_column
        if max(grid.width, sum(map(any, grid.rows)) / 2) > MAX_ACCOUNTS:
            raise InputError(
                f"{grid.where} has more than {MAX_ACCOUNTS:,} accounts, which is the limit. "
                "Give the table of one country and one year."
            )
        self.headings = {c: grid.text(header, c) for c in range(first_column, grid.width)}
        self.columns = {column: _heading(grid, header, column) for column in self.headings}
        self.names = {
            row: [text for c in range(first_column) if (text := grid.text(row, c))]
            for row in range(header + 1, len(grid.rows))
            if any(cell != "" for cell in grid.rows[row])
        }

    @classmethod
    def of(cls, grid: Grid, header: int, layout: Layout) -> "Sheet":
        """The figures start at the first column that is a final use, or a product with a row."""
        below, named = range(header + 1, len(grid.rows)), set()
        patterns = layout.products.get("rows", ["*"])
        with_figures = []
        for column in range(1, grid.width):
            with_figures += [column] * any(grid.holds_number(row, column) for row in below)
            named |= {stem(grid.text(row, column - 1), patterns) for row in below} - {None}
            names = _heading(grid, header, column)
            keys = {stem(name, layout.products.get("columns", ["*"])) for name in names}
            is_use = role_of(names[:1], layout.columns) not in (None, "ignore")
            if (is_use or keys & named) and column in with_figures:
                # In a use table, industries need not be named as products are.
                return cls(grid, header, with_figures[0] if is_use and layout.supply else column)
        raise InputError(
            f"{grid.where}, row {header + 1}: no heading names a product that also has a row. Put "
            "the rows' names left of the figures, or name them under [products] in a layout."
        )

    def block(self, rows: Sequence[int], columns: Sequence[int]) -> np.ndarray:
        cells = [[self.grid.number(row, column, blank=0.0) for column in columns] for row in rows]
        return np.array(cells).reshape(len(rows), len(columns))

    def has_numbers(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        return any(self.grid.holds_number(row, column) for row in rows for column in columns)

    def row_place(self, row: int) -> str:
        return f"{self.grid.where}, row {row + 1}"

    def column_place(self, column: int) -> str:
        return self.grid.place(self.header, column)

    def label(self, row: int, code: str) -> str:
        """The longest of a row's names, which is its description if it has one."""
        names = [name for name in self.names[row] if not plain_name(name).endswith(code)]
        return max(names, key=len, default="")


def _heading(grid: Grid, header: int, column: int) -> list[str]:
    """A column's names: that in the header row, any words under it, then those above it."""
    below = [header + 1] if header + 1 < len(grid.rows) and _is_heading(grid, header + 1) else []
    rows = [header, *below, *range(header - 1, max(header - HEADING_ROWS, -1), -1)]
    return [text for row in rows if (text := grid.text(row, column))]


def _is_heading(grid: Grid, row: int) -> bool:
    return len(grid.words[row]) > grid.width / 2 and not any(
        grid.holds_number(row, column) for column in range(grid.width)
    )


def add_once(positions: dict[str, int], key: str, position: int, place: str) -> None:
    if positions.setdefault(key, position) != position:
        raise InputError(f"{place}: {key} appears for a second time. Keep one of them.")
