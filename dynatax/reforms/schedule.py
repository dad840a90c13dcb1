"""From a reform to the policy of every year, as it is believed after each piece of news."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dynatax.arrays import Array, choose
from dynatax.economy.economy import MAX_HORIZON, Economy
from dynatax.errors import InputError
from dynatax.model.blocks import INSTRUMENTS
from dynatax.model.government import FISCAL_RULE, LUMP_SUM
from dynatax.reforms.reform import Change, Reform

SETTLING_YEARS = 50  # that a default horizon leaves after the last change
HORIZON_STEP = 25  # horizons are rounded up to this, so that few programs are compiled
AMOUNTS = (LUMP_SUM, *(name for name, p in INSTRUMENTS.items() if p.money))  # the rest are rates

Policy = dict[str, Array]  # one year's instruments and fiscal rule, or many years', the years first


def base_policy(values: Mapping[str, Array]) -> Policy:
    given = {"government_spending": values["government"].sum(), **values}
    rates = {name: given[name] for name in INSTRUMENTS if name in given}
    return rates | FISCAL_RULE | {"debt_target": values["government_debt"]}


def rates_in_use(base: Policy, instrument: str) -> np.ndarray:
    """Which of an instrument's rates are not zero; all of them, if all are."""
    in_use = np.asarray(base[instrument]) != 0
    return np.asarray(in_use | ~in_use.any())


class Numbers(NamedTuple):
    """Everything numerical about an economy and a reform. It may be traced."""

    values: dict[str, Array]  # the economy's
    amounts: list[Array]  # each change's number or path
    sizes: list[Array]  # and a multiplier on its effect


class Step(NamedTuple):
    """A change, placed in an economy. Years count from the base year, which is 0."""

    change: Change
    mask: np.ndarray
    start: int
    end: int | None
    known: int

    @property
    def settled(self) -> int:
        """The first year from which it makes the same difference for ever."""
        if self.end is not None:
            return self.end + 1
        return self.start + len(self.change.path or [0]) - 1


@dataclass(frozen=True)
class Schedule:
    economy: Economy
    reform: Reform
    steps: tuple[Step, ...]
    announced: int  # the calendar year in which the package becomes known
    news: tuple[int, ...]  # the years in which expectations change

    @classmethod
    def of(cls, economy: Economy, reform: Reform) -> "Schedule":
        base = economy.base_year
        starts = [base if change.start is None else change.start for change in reform.changes]
        announced = min(starts, default=base) if reform.announced is None else reform.announced
        steps = tuple(
            _place(change, start, announced, economy, f"{reform.place}: change {number}")
            for number, (change, start) in enumerate(zip(reform.changes, starts, strict=True), 1)
        )
        if reform.debt and (until := reform.debt.borrow_until) is not None:
            _check_year("borrow_until", until, base, reform.place)
        _check_year("announced", announced, base, reform.place)
        news = {step.known for step in steps}
        if reform.debt or not news:
            news.add(announced - base)
        return cls(economy, reform, steps, announced, tuple(sorted(news)))

    @property
    def settled(self) -> int:
        """The first year from which policy stays the same."""
        return max(self.last_borrowing + 1, self.news[-1], *(step.settled for step in self.steps))

    @property
    def last_borrowing(self) -> int:
        until = self.reform.debt.borrow_until if self.reform.debt else None
        return -1 if until is None else until - self.economy.base_year

    @property
    def default_horizon(self) -> int:
        wanted = -(-(self.settled + SETTLING_YEARS) // HORIZON_STEP) * HORIZON_STEP
        return max(wanted, self.economy.horizon)

    @cached_property
    def closure(self) -> Policy:
        """Ones at the rates that the closure moves.

        All instruments share one compiled program. The lump sum, which moves none of them, has
        its own, and that is a fifth smaller.
        """
        if self.reform.closure == LUMP_SUM:
            return {LUMP_SUM: 1.0}
        base = base_policy(self.economy.values)
        moved = {self.reform.closure: rates_in_use(base, self.reform.closure).astype(float)}
        return {
            name: np.zeros(np.shape(base[name])) for name in INSTRUMENTS if name in base
        } | moved

    def policy(self, numbers: Numbers, years: np.ndarray, known_by: float = np.inf) -> Policy:
        """Policy in these years, as believed in year `known_by`. By default, as it turns out."""
        rows = {
            name: np.zeros((len(years), *np.shape(value))) + value
            for name, value in base_policy(numbers.values).items()
        }
        for step, amount, size in zip(self.steps, numbers.amounts, numbers.sizes, strict=True):
            if step.known <= known_by:
                name = step.change.instrument
                rows[name] = _apply(step, amount, size, rows[name], years)
        rows["news"] = (years == known_by).astype(float)
        if debt := self.reform.debt:
            rows["debt_follows_gdp"] = np.ones(len(years))
            rows["debt_speed"] = np.full(len(years), debt.speed)
            rows["borrowing"] = (years <= self.last_borrowing).astype(float)
            if debt.target is not None:
                rows["debt_target"] = np.full(len(years), debt.target)
        return rows

    def out_of_range(self, policy: Policy) -> dict[str, Array]:
        """For each instrument that is changed, flags where `add` or `times` took it too far."""
        names = dict.fromkeys(step.change.instrument for step in self.steps)
        # Rounding may leave a rate a hair outside: 0.3 - 0.1 - 0.2 is below zero.
        return {name: ~INSTRUMENTS[name].admits(policy[name].round(12)) for name in names}

    def check(self, policy: Policy, news: int) -> None:
        for name, wrong in self.out_of_range(policy).items():
            if wrong.any():
                year = news + np.argwhere(wrong)[0][0]
                number = max(
                    number
                    for number, step in enumerate(self.steps, 1)
                    if step.change.instrument == name and step.known <= news and step.start <= year
                )
                raise InputError(
                    f"{self.reform.place}: change {number} leaves {name} at "
                    f"{policy[name][wrong][0]:g} in {self.economy.base_year + year}, but "
                    f"it must lie in {INSTRUMENTS[name].interval}. Make the change smaller."
                )


def _apply(step: Step, amount: Array, size: Array, old: Array, years: np.ndarray) -> Array:
    by_year = (-1, *[1] * step.mask.ndim)
    in_force = (years >= step.start) & (years <= (np.inf if step.end is None else step.end))
    match step.change.operation:
        case "add":
            new = old + amount
        case "times":
            new = old * amount
        case "path":
            new = amount[np.clip(years - step.start, 0, len(amount) - 1)].reshape(by_year)
        case _:
            new = amount
    return choose(size * (in_force.reshape(by_year) * step.mask), new, old)


def _place(change: Change, start: int, announced: int, economy: Economy, where: str) -> Step:
    base = economy.base_year
    known = announced if change.announced is None else change.announced
    for key, year in (("start", start), ("announced", known), ("end", change.end)):
        if year is not None:
            _check_year(key, year, base, where)
    if change.path:
        _check_year("the path's last year", start + len(change.path) - 1, base, where)
    if known > start:
        raise InputError(
            f"{where}: it starts in {start}, before it is announced in {known}. "
            f"Set start to {known} or later."
        )
    if change.end is not None and change.end < start + len(change.path or [0]) - 1:
        cause = "it starts" if change.end < start else "its path does"
        raise InputError(f"{where}: it ends in {change.end}, before {cause}. Set a later end.")
    instrument = INSTRUMENTS[change.instrument]
    if instrument.name == "government_spending" and not economy.values["government"].any():
        raise InputError(f"{where}: this economy's government buys nothing that could be scaled.")
    mask = economy.mask(instrument, where, change.sectors, change.goods, change.assets)
    end = None if change.end is None else change.end - base
    return Step(change, mask, start - base, end, known - base)


def _check_year(key: str, year: int, base: int, where: str) -> None:
    last = base + MAX_HORIZON // 2
    if not base <= year <= last:
        raise InputError(
            f"{where}: {key} is {year}. Give a calendar year from the economy's base year, "
            f"{base}, to {last}."
        )
