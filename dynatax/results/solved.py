"""A solved reform: what every table in this package is computed from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dynatax.arrays import Array
from dynatax.economy.economy import Economy
from dynatax.engine.problem import Plan
from dynatax.engine.run import solve_plan
from dynatax.engine.timeline import Timeline, rows_of
from dynatax.engine.transition import Detail, Record
from dynatax.model.government import with_closure
from dynatax.model.types import Parameters
from dynatax.reforms.schedule import Numbers, Policy


@dataclass(frozen=True)
class Solved:
    plan: Plan
    numbers: Numbers
    timeline: Timeline
    device: str | None = None

    @classmethod
    def of(cls, plan: Plan, numbers: Numbers, device: str | None = None) -> "Solved":
        return cls(plan, numbers, solve_plan(plan, numbers, device), device)

    @property
    def economy(self) -> Economy:
        return self.plan.economy

    @property
    def record(self) -> Record:
        return self.timeline.record

    @property
    def detail(self) -> Detail:
        assert self.record.detail is not None
        return self.record.detail

    @property
    def par(self) -> Parameters:
        return self.timeline.par

    @property
    def first(self) -> int:
        """The row of the first news. Reports count their years 1, 5 and 10 from it."""
        return self.plan.schedule.news[0]

    @property
    def calendar(self) -> np.ndarray:
        return self.economy.base_year + np.arange(self.plan.horizon)

    @cached_property
    def statutory(self) -> Policy:
        """The reform's own rates, in the record's rows."""
        last = self.timeline.years
        years = np.concatenate([np.arange(last), [last, last, last, -1]])  # -1: before any change
        return self.plan.schedule.policy(self.numbers, years)

    def in_force(self, row: int) -> Policy:
        """The rates of one row, with the closure's move."""
        moved = self.record.totals["closure"][row]
        statutory = rows_of(self.statutory, row)
        return with_closure(statutory, moved, self.plan.schedule.closure, self.par)

    def real(self, money: Array) -> Array:
        """At benchmark consumer prices. The rows are on the first axis."""
        return (money.T / self.record.totals["consumer_prices"]).T
