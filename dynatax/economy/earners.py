"""The distribution of individual earnings, and how it is shared among household groups."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dynatax.errors import InputError, find_name
from dynatax.files.tables import read_table

COLUMNS = ("earnings", "people", "spread")
MAX_RANGES = 200
USUAL_SPREAD = 0.1
WITHIN_GROUPS = 0.6  # assumed: the standard deviation of log earnings among a group's earners


@dataclass(frozen=True, eq=False)
class Earners:
    """A row for each range of earnings, within which they are lognormal."""

    names: tuple[str, ...]
    earnings: np.ndarray  # the mean, for a person in the base year
    people: np.ndarray
    spread: np.ndarray  # the standard deviation of the logarithm

    @classmethod
    def read(cls, path: Path) -> "Earners":
        table = read_table(path, "range")
        if not 1 <= len(table.labels) <= MAX_RANGES:
            raise InputError(
                f"{path}: there are {len(table.labels)} ranges; give 1 to {MAX_RANGES}."
            )
        given = {find_name("column", name, COLUMNS, str(path)) for name in table.columns}
        columns = {"spread": np.full(len(table.labels), USUAL_SPREAD)}
        for name in given | {"earnings", "people"}:
            columns[name] = table.numbers(name)
            for row in np.flatnonzero(columns[name] <= 0):
                raise InputError(f"{table.cell(name, int(row))}: {name} must be above zero.")
        return cls(tuple(table.labels), **columns)

    @property
    def shares(self) -> np.ndarray:
        """Of all earnings."""
        return self.earnings * self.people / (self.earnings @ self.people)

    def among(self, group_shares: np.ndarray, per_household: np.ndarray) -> np.ndarray:
        """The part of each group's earnings that is in each range.

        Richer groups have richer earners, and both margins are met, by RAS.
        """
        groups = np.log(np.maximum(per_household, 1e-3 * (group_shares @ per_household)))
        ranges = np.log(self.earnings)
        gaps = np.subtract.outer(groups - group_shares @ groups, ranges - self.shares @ ranges)
        cells, scale = np.exp(-0.5 * (gaps / WITHIN_GROUPS) ** 2) + 1e-9, self.shares
        for _ in range(5000):
            reached = scale * ((group_shares / (cells @ scale)) @ cells)
            if abs(reached - self.shares).max() < 1e-14:
                break
            scale = scale * self.shares / reached
        return cells * scale / (cells @ scale)[:, None]
