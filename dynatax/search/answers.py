"""What `optimize` and `fit` return."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import pandas as pd

from dynatax.engine.problem import Plan
from dynatax.reforms.reform import Reform
from dynatax.results.run import Run


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """The reform that a search found, solved again from scratch."""

    result: Run
    choices: pd.DataFrame  # name, year, value, low, high, bound ("low", "high" or "")
    goals: pd.DataFrame  # result, relation, target, value, status
    notes: list[str]

    def __repr__(self) -> str:
        tables = (table.astype(object).fillna("") for table in (self.choices, self.goals))
        return "\n\n".join(table.to_string(index=False) for table in tables)

    @property
    def reform(self) -> Reform:
        """An ordinary reform, with the chosen rates as changes or parameters under `set`."""
        return self.result.reform

    @property
    def values(self) -> dict[str, float | list[float]]:
        """What was chosen, by name: a number, or a list for a path."""
        return {
            name: rows.value.tolist() if rows.year.notna().all() else float(rows.value.iloc[0])
            for name, rows in self.choices.groupby("name", sort=False)
        }


A = TypeVar("A", bound=Answer)


def at_a_long_enough_horizon(search: Callable[[Plan], A], plan: Plan) -> A:
    """Search again if the answer needs a longer horizon, so that its goals hold when it is run."""
    answer = search(plan)
    needed = answer.result.summary["horizon"]
    return search(replace(plan, horizon=needed)) if needed > plan.horizon else answer


def choices_table(rows: list[tuple[str, int | None, float, float, float]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=["name", "year", "value", "low", "high"])
    table["year"] = table.year.astype("Int64")
    table["bound"] = ""
    for end in ("low", "high"):
        table.loc[table.value == table[end], "bound"] = end
    return table


def goals_table(rows: Sequence[tuple[str, str, float | None, float, str]]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=["result", "relation", "target", "value", "status"])


def search_notes(failures: int, settled: bool) -> list[str]:
    notes = [f"The search backed away from {failures} points with no equilibrium."] * (failures > 0)
    return notes + ["The search stopped before it settled, so a better answer may exist."] * (
        not settled
    )
