"""Solve one chunk of a sweep's draws. This is what a Dask worker runs too."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dynatax.calibration.faults import check_base_year
from dynatax.engine.batch import solve_batch
from dynatax.engine.closure import is_financed
from dynatax.engine.devices import find_devices
from dynatax.engine.problem import Plan
from dynatax.engine.record import AFTER_HORIZON, LONG_RUN, Output
from dynatax.engine.run import solve_plan
from dynatax.engine.timeline import Timeline, next_leg, splice, walras_error
from dynatax.errors import DynataxError
from dynatax.reforms.knobs import Knob, numbers_of
from dynatax.reforms.schedule import Numbers
from dynatax.results import headline
from dynatax.results.cautions import HORIZON_TOLERANCE, least_investment
from dynatax.results.series import columns_of

RESULTS = (*headline.EFFECTS, "max_residual", "walras_residual")
CHUNK_BYTES = 32 * 2**20
CPU_CHUNK = 64


class Chunk(NamedTuple):
    results: np.ndarray  # a row a draw, in the order of RESULTS; NaN if it failed
    notes: list[str]  # why it failed, or why it calls for care
    paths: np.ndarray  # a column a draw; a row for each variable in each year and the long run


@dataclass(frozen=True)
class Job:
    plan: Plan
    knobs: Sequence[Knob]
    in_levels: np.ndarray  # the variables that have no percentage change, their baseline being 0
    chunk_size: int
    device: str | None

    @property
    def path_rows(self) -> int:
        return len(self.in_levels) * (self.plan.horizon + 1)


def chunk_size(plan: Plan, variables: int, platform: str, draws: int) -> int:
    """A power of two that fits in memory, the same for any number of devices.

    On a CPU, padding a small sweep costs less than compiling a program for its size.
    """
    bytes_a_draw = 8 * 4 * variables * plan.horizon
    room = CHUNK_BYTES * (1 if platform == "cpu" else 16)
    fits = 2 ** max(1, int(np.log2(max(room / bytes_a_draw, 1))))
    return min(fits, CPU_CHUNK if platform == "cpu" else 1 << (draws - 1).bit_length())


def solve_chunk(job: Job, values: np.ndarray) -> Chunk:
    names = [knob.name for knob in job.knobs]
    draws = [
        numbers_of(job.plan.schedule, job.knobs, dict(zip(names, row, strict=True)))
        for row in values
    ]
    results = np.full((len(draws), len(RESULTS)), np.nan)
    paths = np.full((len(draws), job.path_rows), np.nan, np.float32)
    notes = []
    with np.errstate(all="ignore"):
        for index, outcome in enumerate(_timelines(job, draws)):
            if isinstance(outcome, str):
                notes.append(outcome)
            else:
                results[index], paths[index] = _results(job, outcome), _paths(job, outcome)
                notes.append(_caution(outcome))
    return Chunk(results, notes, np.ascontiguousarray(paths.T))


def _timelines(job: Job, draws: list[Numbers]) -> list[Timeline | str]:
    """Each draw's timeline, or the reason why it has none."""
    plan, economy = job.plan, job.plan.economy
    outputs: list[list[Output]] = [[] for _ in draws]
    refused: dict[int, str] = {}
    hard = set()
    for _ in range(plan.legs):
        legs = [next_leg(plan, n, so_far) for n, so_far in zip(draws, outputs, strict=True)]
        problems, news = [leg.problem for leg in legs], legs[0].news
        solved = solve_batch(problems, plan.switches, job.chunk_size, find_devices(job.device))
        for index, (problem, output) in enumerate(zip(problems, solved, strict=True)):
            outputs[index].append(output)
            try:
                plan.schedule.check(problem.policy, news)
                if not is_financed(plan, problem, output):
                    check_base_year(output.faults, economy.sectors, economy.name)
                    hard.add(index)
            except DynataxError as error:
                refused.setdefault(index, str(error))

    def outcome(index: int) -> Timeline | str:
        if index in refused:
            return refused[index]
        try:
            return (
                solve_plan(plan, draws[index], job.device)
                if index in hard
                else splice(plan, outputs[index])
            )
        except DynataxError as error:
            return str(error)

    return [outcome(index) for index in range(len(draws))]


def _results(job: Job, timeline: Timeline) -> list[float]:
    errors = [
        max(output.status.steady_error, output.status.path_error) for output in timeline.outputs
    ]
    effects = headline.effects(timeline, job.plan.schedule.first)
    return [*effects.values(), max(errors), walras_error(timeline.record)]


def _paths(job: Job, timeline: Timeline) -> np.ndarray:
    rows = np.append(np.arange(job.plan.horizon), LONG_RUN)
    both = timeline.against(lambda record: columns_of(record, job.plan.economy.sectors)[1])
    shown, base = (values[rows] for values in both)
    changes = np.where(job.in_levels | (base == 0), shown - base, 100 * (shown / base - 1))
    return changes.T.ravel()


def _caution(timeline: Timeline) -> str:
    by_sector = timeline.record.by_sector
    found = {
        "negative investment": least_investment(timeline.record).min()
        < -1e-9 * timeline.par.base_gdp,
        "negative leverage": by_sector["debt_equity"].min() < -1e-9,
        "horizon too short": timeline.record.error[AFTER_HORIZON] > HORIZON_TOLERANCE,
    }
    return "; ".join(caution for caution, holds in found.items() if holds)
