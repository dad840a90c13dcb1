"""A reform in an economy, turned into the arrays that the compiled programs take."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dynatax.arrays import Array
from dynatax.economy.economy import Economy, check_horizon
from dynatax.economy.households import Population, one_household
from dynatax.economy.parameters import ASSETS
from dynatax.model import unknowns
from dynatax.model.types import Financing, Switches
from dynatax.reforms.knobs import Knob
from dynatax.reforms.reform import Reform
from dynatax.reforms.schedule import Numbers, Policy, Schedule

SCORING_YEARS = 10  # over which revenue is added up, so no horizon is shorter


class Legacy(NamedTuple):
    """What a year with news inherits, as fixed under the old expectations."""

    state: Array
    financing: Financing
    is_base_year: Array  # 1 for the first news; `financing` is then calibrated, not given


class Problem(NamedTuple):
    """One perfect-foresight problem: from one piece of news onwards."""

    data: dict[str, Array]
    population: Population
    policy: Policy  # a row a year, and one more that holds for ever
    closure: Policy
    legacy: Legacy


@dataclass(frozen=True)
class Plan:
    """What does not change when the numbers do: shapes, switches and dates."""

    schedule: Schedule
    horizon: int
    switches: Switches

    @classmethod
    def of(
        cls,
        economy: Economy,
        reform: Reform,
        horizon: int | None = None,
        knobs: Sequence[Knob] = (),
    ) -> "Plan":
        """The reform's `[set]` must have been applied. A horizon that cuts the reform off grows."""
        schedule = Schedule.of(economy, reform)
        if horizon is not None:
            check_horizon(horizon, "horizon")
        if horizon is None or horizon <= schedule.settled:
            horizon = schedule.default_horizon
        return cls(schedule, max(int(horizon), SCORING_YEARS), _switches(schedule, knobs))

    @property
    def economy(self) -> Economy:
        return self.schedule.economy

    @property
    def reform(self) -> Reform:
        return self.schedule.reform

    @cached_property
    def first_legacy(self) -> Legacy:
        sectors = len(self.economy.sectors)
        size = unknowns.count(sectors, len(ASSETS) if self.switches.pool_per_asset else 1)
        return Legacy(np.zeros(size), Financing(*np.zeros((len(Financing._fields), sectors))), 1.0)

    @cached_property
    def _structure(self) -> tuple[dict[str, Array], Population]:
        economy = self.economy
        supplier = np.equal.outer(economy.good_sectors, economy.sectors).astype(float)
        groups = economy.households
        population = groups.population if groups else one_household(len(economy.goods))
        return {"intermediate": economy.intermediate, "supplier": supplier}, population

    def problem(self, numbers: Numbers, news: int, legacy: Legacy) -> Problem:
        matrices, population = self._structure
        policy = self.schedule.policy(numbers, news + np.arange(self.horizon + 1), news)
        return Problem(numbers.values | matrices, population, policy, self.schedule.closure, legacy)


def _switches(schedule: Schedule, knobs: Sequence[Knob]) -> Switches:
    economy, pooled = schedule.economy, "writing_down_allowance"
    turned = [
        (knob.parameter.name, knob.mask)
        for knob in knobs
        if knob.parameter and knob.kind == "parameter"
    ]
    masks = [(step.change.instrument, step.mask) for step in schedule.steps] + turned
    by_asset = [economy.values[pooled], *(mask for name, mask in masks if name == pooled)]
    return Switches(
        recipe=economy.recipe,
        convention=economy.convention,
        pool_per_asset=any((rates != rates[0]).any() for rates in by_asset),
        transformation=bool(np.isfinite(economy.values["transformation_elasticity"]).any())
        or "transformation_elasticity" in dict(turned),
    )
