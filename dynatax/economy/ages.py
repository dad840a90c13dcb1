"""Death rates, earnings and pensions by year of age."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from dynatax.errors import InputError, find_name
from dynatax.files.paths import user_path
from dynatax.files.tables import csv_text, read_table
from dynatax.model.optional.life_cycle import Profile

LIFE_TABLES = Path(__file__).parents[1] / "data" / "life_tables.csv"
COLUMNS = ("death_rate", "earnings", "pension")
MAX_AGES = 100
USUAL_AGES, RETIREMENT = np.arange(20, 100), 65
# Log wages as a cubic in age, for the 50th to 70th percentiles of US lifetime income (OG-USA).
LOG_WAGE = (0.00001039, -0.00240656, 0.17654618, 0.0)
_CODES = {"uk": "GBR", "us": "USA"}


@dataclass(frozen=True, eq=False)
class Ages:
    age: np.ndarray
    death_rate: np.ndarray  # the chance of not reaching the next age
    earnings: np.ndarray  # for a person, in any unit
    pension: np.ndarray
    source: str
    file: Path | None = None

    @classmethod
    def read(cls, path: str | Path) -> "Ages":
        table = read_table(path, "age")
        if not 2 <= len(table.labels) <= MAX_AGES:
            raise InputError(f"{path}: there are {len(table.labels)} ages; give 2 to {MAX_AGES}.")
        age = table.numbers("age")
        for row in np.flatnonzero(age != round(age[0]) + np.arange(len(age)))[:1]:
            raise InputError(
                f"{table.cell('age', int(row))}: age {age[row]:g} is out of step. Give every whole "
                "year of age, youngest first."
            )
        given = {find_name("column", name, COLUMNS, str(path)) for name in table.columns}
        columns = {name: table.numbers(name) for name in given | {"death_rate", "earnings"}}
        for name, values in columns.items():
            wrong, rule = values < 0, "zero or more"
            if name == "death_rate":  # nobody outlives the last age, whatever it says
                wrong |= np.append(values[:-1] >= 1, values[-1] > 1)
                rule = "from 0 to below 1, as a fraction"
            for row in np.flatnonzero(wrong):
                place = table.cell(name, int(row))
                raise InputError(f"{place}: {name} is {values[row]:g}; it must be {rule}.")
            if name != "death_rate" and not values.any():
                raise InputError(
                    f"{table.cell(name, 0)} and the rows below: nobody has {name}. Give some."
                )
        retired = age > age[np.flatnonzero(columns["earnings"])[-1]]
        columns.setdefault("pension", 1.0 * (retired if retired.any() else age == age[-1]))
        file = user_path(path).resolve()
        return cls(age.astype(int), **columns, source=file.name, file=file)

    @property
    def profile(self) -> Profile:
        alive = np.cumprod(np.append(1, 1 - self.death_rate[:-1]))
        totals = (alive, alive * self.earnings, alive * self.pension)
        return Profile(*(total / total.sum() for total in totals))

    @property
    def text(self) -> str:
        columns = [getattr(self, name).tolist() for name in ("age", *COLUMNS)]
        return csv_text(["age", *COLUMNS], list(zip(*columns, strict=True)))


@cache
def usual_ages(economy: str) -> Ages:
    """The life table of the country whose code starts the name, or else the world's."""
    rows = {row[0]: row[1:] for row in csv.reader(LIFE_TABLES.read_text().splitlines())}
    letters = economy.lower().rstrip("0123456789")
    code = _CODES.get(letters, letters.upper())
    code = code if code in rows else "World"
    rates = 1 - np.exp(-np.array(rows[code], float).repeat(5))
    working = USUAL_AGES < RETIREMENT
    wages = np.exp(np.polyval(LOG_WAGE, USUAL_AGES))
    return Ages(USUAL_AGES, rates, wages * working, 1.0 * ~working, f"the UN's table for {code}")
