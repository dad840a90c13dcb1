"""The traced computation: calibrate, solve, and record every year."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.calibration.base_year import benchmark_financing, calibrate
from dynatax.calibration.faults import find_faults
from dynatax.engine.problem import Problem
from dynatax.model import outcomes, unknowns
from dynatax.model.household import Flows
from dynatax.model.taxes import Bases
from dynatax.model.types import Financing, Parameters, Switches
from dynatax.model.year import Setting, Year, residuals, year
from dynatax.solver.equilibrium import solve_quickly, solve_surely
from dynatax.solver.system import Solution, Status, System, largest

# The rows of a `Record` are the years of the horizon and then these four.
AFTER_HORIZON = -4  # the next year, on the linearised stable path
TAIL = -3  # the discounted mean of all years after the horizon
LONG_RUN = -2
BASE_YEAR = -1


class Detail(NamedTuple):
    """What scoring, incidence and distribution need. Sweeps leave it out."""

    residuals: dict[str, Array]
    bases: Bases
    receipts: outcomes.Receipts
    flows: Flows
    good_prices: Array
    hours: Array
    effort: Array
    marginal_utility: Array
    capital_income: Array
    required_return: Array


class Record(NamedTuple):
    by_sector: dict[str, Array]
    totals: dict[str, Array]
    surplus: Array  # of savers, and of those who live hand to mouth
    state: Array
    financing: Financing
    error: Array  # the largest residual
    walras: Array
    detail: Detail | None


class Output(NamedTuple):
    record: Record
    status: Status
    faults: dict[str, Array]  # of the benchmark: not zero where it makes no sense
    par: Parameters
    transition: Array | None  # the stable path's matrix, from which gradients start


def quick(problem: Problem, switches: Switches, detailed: bool = True) -> Output:
    return transition(problem, switches, solve_quickly, detailed)


def sure(guessed: tuple[Problem, Array, Array], switches: Switches) -> Output:
    problem, steady, path = guessed
    return transition(problem, switches, lambda system: solve_surely(system, steady, path))


def transition(
    problem: Problem,
    switches: Switches,
    solve: Callable[[System], tuple[Solution, Status]],
    detailed: bool = True,
) -> Output:
    setting = setting_of(problem, switches)
    system = system_of(problem, setting)
    solution, status = solve(system)
    record = _record(system, solution, setting, detailed)
    faults = find_faults(setting.par, problem.data, record.error[BASE_YEAR])
    return Output(record, status, faults, setting.par, solution.transition if detailed else None)


def setting_of(problem: Problem, switches: Switches) -> Setting:
    par = calibrate(problem.data, problem.population, switches)
    inherited = jax.tree.map(
        lambda calibrated, given: jnp.where(problem.legacy.is_base_year > 0, calibrated, given),
        benchmark_financing(par),
        problem.legacy.financing,
    )
    return Setting(par, switches, problem.closure, inherited)


@jax.jit  # so that every use shares one trace
def _equations(last: Array, now: Array, following: Array, policies: Any, setting: Setting) -> Array:
    return unknowns.flatten(residuals(_year(last, now, following, policies, setting), setting))


def system_of(problem: Problem, setting: Setting) -> System:
    this, following, final = (
        jax.tree.map(lambda rows, pick=pick: rows[pick], problem.policy)
        for pick in (slice(-1), slice(1, None), -1)
    )
    return System(_equations, setting, (this, following), (final, final), problem.legacy.state)


def _year(last: Array, now: Array, following: Array, policies: Any, setting: Setting) -> Year:
    a, b, c = (unknowns.state_of(vector, setting.par) for vector in (last, now, following))
    return year(a, b, c, policies[0], policies[1], setting)


def _record(system: System, solution: Solution, setting: Setting, detailed: bool) -> Record:
    steady, slope, path = solution
    beta = setting.par.discount
    gap, zero = path[-1] - steady, jnp.zeros_like(steady)
    mean_gap = (1 - beta) * jnp.linalg.solve(jnp.eye(len(gap)) - beta * slope, gap)
    gaps = jnp.stack([gap, mean_gap, zero])
    last, following = system.neighbours(path, steady, slope)
    points = [
        jnp.vstack([years, steady + extra, zero])
        for years, extra in (
            (last, gaps),
            (path, gaps @ slope.T),
            (following, gaps @ slope.T @ slope.T),
        )
    ]
    policies = jax.tree.map(
        lambda years, final, base: jnp.concatenate([years, jnp.stack([final, final, final, base])]),
        system.forcing,
        system.final_forcing,
        (setting.par.policy,) * 2,
    )

    def row(last: Array, now: Array, following: Array, policies: Any) -> Record:
        y, par = _year(last, now, following, policies, setting), setting.par
        gaps = residuals(y, setting)
        detail = Detail(
            residuals=gaps,
            bases=y.bases,
            receipts=outcomes.receipts(y, par),
            flows=y.home.flows,
            good_prices=y.home.good_prices,
            hours=y.home.hours,
            effort=y.home.effort,
            marginal_utility=y.now.marginal_utility,
            capital_income=outcomes.real_capital_income(y, par)[0],
            required_return=outcomes.required_return(y, setting),
        )
        return Record(
            *outcomes.variables(y, par),
            surplus=y.home.surplus,
            state=now,
            financing=y.financing,
            error=largest(unknowns.flatten(gaps)),
            walras=outcomes.walras_residual(y, par),
            detail=detail if detailed else None,
        )

    return jax.vmap(row)(points[0], points[1], points[2], policies)
