"""The body of a published table: its named rows and columns, and the numbers where they cross."""

from collections.abc import Sequence

import numpy as np

from dynatax.errors import InputError, plain_name
from dynatax.files.grids import Grid

MAX_ACCOUNTS = 1500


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
        self.names = {
            row: [text for c in range(first_column) if (text := grid.text(row, c))]
            for row in range(header + 1, len(grid.rows))
            if any(cell != "" for cell in grid.rows[row])
        }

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


def add_once(positions: dict[str, int], key: str, position: int, place: str) -> None:
    if positions.setdefault(key, position) != position:
        raise InputError(f"{place}: {key} appears for a second time. Keep one of them.")
