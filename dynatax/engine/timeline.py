"""What actually happens: each piece of news's path, up to the next piece of news."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import jax
import numpy as np

from dynatax.arrays import Array, library_of
from dynatax.engine.problem import Legacy, Plan, Problem
from dynatax.engine.record import (
    AFTER_HORIZON,
    BASE_YEAR,
    LONG_RUN,
    TAIL,
    Calibrated,
    Output,
    Record,
)
from dynatax.reforms.schedule import Numbers
from dynatax.solver.equilibrium import is_solved

WALRAS_TOLERANCE = 1e-9


class Timeline(NamedTuple):
    """`record` has the years up to a horizon after the last news, and then the extra rows."""

    record: Record
    outputs: tuple[Output, ...]  # what was expected after each piece of news

    @property
    def par(self) -> Calibrated:
        return self.outputs[0].par

    @property
    def years(self) -> int:
        return len(self.record.error) + AFTER_HORIZON

    def present_value(self, rows: Array) -> Array:
        """The sum over all years for ever, at the baseline's rates of discount."""
        return discount_weights(len(rows), self.par.discount) @ rows


def discount_weights(rows: int, discount: Array) -> Array:
    """A weight for each row of a record. The tail's stands for all years after the horizon."""
    index, years = np.arange(rows), rows + AFTER_HORIZON
    tail = (index == rows + TAIL) / (1 - discount)
    return discount ** np.minimum(index, years) * ((index < years) + tail)


def solve_in_turn(
    plan: Plan,
    numbers: Numbers,
    solve: Callable[[Problem, int], Output],
    known: Sequence[Output] = (),
) -> Timeline:
    """Solve again at each piece of news, from the state reached. `solve` also gets its year.

    `known` holds the answers to the first pieces of news, if they are at hand.
    """
    outputs = list(known)
    for news in plan.schedule.news[len(known) :]:
        outputs.append(solve(plan.problem(numbers, news, legacy_of(plan, outputs)), news))
    return splice(plan, outputs)


def legacy_of(plan: Plan, earlier: Sequence[Output]) -> Legacy:
    """What the next piece of news inherits."""
    if not earlier:
        return plan.first_legacy
    news, record = plan.schedule.news, earlier[-1].record
    row = news[len(earlier)] - news[len(earlier) - 1] - 1
    return Legacy(record.state[row], rows_of(record.claims, row), 0.0)


def splice(plan: Plan, outputs: Sequence[Output]) -> Timeline:
    records = [output.record for output in outputs]
    return Timeline(splice_rows(plan.schedule.news, records), tuple(outputs))


def splice_rows(news: Sequence[int], trees: Sequence[Any]) -> Any:
    """Baseline rows up to the first news, and then each tree's rows until the next."""
    if tuple(news) == (0,):
        return trees[0]

    def join(*rows: Array) -> Array:
        before = rows[0][np.full(news[0], BASE_YEAR)]
        middle = (part[: b - a] for part, (a, b) in zip(rows, pairwise(news), strict=False))
        return library_of(*rows).concatenate([before, *middle, rows[-1]])

    return jax.tree.map(join, *trees)


def rows_of(tree: Any, index: Any) -> Any:
    return jax.tree.map(lambda rows: rows[index], tree)


def walras_error(record: Record) -> Array:
    """Over the years solved and the long run."""
    errors = abs(record.walras)
    return library_of(errors).maximum(errors[:AFTER_HORIZON].max(), errors[LONG_RUN])


def is_equilibrium(output: Output) -> Array:
    """Solved, from a sound benchmark, with the household's budget holding. NaN is failure."""
    faults = sum(flags.sum() for flags in output.faults.values())
    return (
        is_solved(output.status) & (faults == 0) & (walras_error(output.record) < WALRAS_TOLERANCE)
    )
