"""The traced computation: calibrate, solve, and record every year."""

from collections.abc import Callable
from functools import cache
from typing import Any

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.calibration.base_year import calibrate
from dynatax.calibration.faults import find_faults
from dynatax.engine.problem import Problem
from dynatax.engine.record import BASE_YEAR, Calibrated, Output, Record
from dynatax.model import unknowns
from dynatax.model.declarations import Named
from dynatax.model.steps import reads, run
from dynatax.model.year import Model, Switches
from dynatax.reforms.schedule import AMOUNTS, base_policy
from dynatax.solver.equilibrium import solve_quickly, solve_surely
from dynatax.solver.system import Links, Solution, Status, System, largest

# All that a sweep's results need of the calibration.
_LEAN = ("base_gdp", "discount", "trend", "utility_power")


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
    model = Model.of(switches)
    base = base_policy(problem.data)
    found = calibrate(problem.data, base, model)
    system = system_of(problem, model, found)
    solution, status = solve(system)
    record = _record(system, solution, model, base, detailed)
    faults = find_faults(problem.data | found, record.error[BASE_YEAR])
    par = Calibrated(found if detailed else {name: found[name] for name in _LEAN})
    return Output(record, status, faults, par, solution.transition if detailed else None)


def system_of(problem: Problem, model: Model, found: Named) -> System:
    par = {
        n: x for n, x in problem.data.items() if n in model.names_read and n not in problem.policy
    }
    par |= found
    par["inherited"] = jax.tree.map(
        lambda calibrated, given: jnp.where(problem.legacy.is_base_year > 0, calibrated, given),
        found["inherited"],
        problem.legacy.claims,
    )
    par["closure_moves"] = {
        name: moved * found["base_gdp"] if name in AMOUNTS else moved
        for name, moved in problem.closure.items()
    }
    this, following, final = (
        jax.tree.map(lambda rows, pick=pick: rows[pick], problem.policy)
        for pick in (slice(-1), slice(1, None), -1)
    )
    links = Links(unknowns.read_as("last_", model), unknowns.read_as("next_", model))
    forcing = (this, following), (final, final)
    return System(_equations(model), par, *forcing, problem.legacy.state, links)


@cache
def _equations(model: Model) -> Callable[..., Array]:
    @jax.jit  # so that every use shares one trace
    def equations(last: Array, now: Array, following: Array, policies: Any, par: Named) -> Array:
        return _flat(_year(last, now, following, policies, par, model)["equations"])

    return equations


def _year(
    last: Array, now: Array, following: Array, policies: Any, par: Named, model: Model
) -> Named:
    a, b, c = (unknowns.values_of(vector, model, par) for vector in (last, now, following))
    return model.year(a, b, c, policies[0], policies[1], par)


def _flat(residuals: Named) -> Array:
    return jnp.concatenate([jnp.ravel(residual) for residual in residuals.values()])


def _record(
    system: System, solution: Solution, model: Model, base: Named, detailed: bool
) -> Record:
    steady, slope, path = solution
    par = system.parameters
    beta = par["discount"]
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
        (base, base),
    )

    def row(last: Array, now: Array, following: Array, policies: Any) -> Record:
        year = model.report(_year(last, now, following, policies, par, model))
        extras = (year["detail"], _bases(year, model, policies[0], par), year["equations"])
        return Record(
            year["by_sector"],
            year["totals"],
            year["surplus"],
            now,
            year["claims"],
            largest(_flat(year["equations"])),
            year["walras"],
            *(extra if detailed else {} for extra in extras),
        )

    return jax.vmap(row)(points[0], points[1], points[2], policies)


def _bases(year: Named, model: Model, policy: Named, par: Named) -> Named:
    """What the steps that assess tax read from the year, rather than from the law or each other."""
    given = {*par, *model.sizes, *model.rates(policy, par)}
    bases: Named = {}
    for step in model.assessing:
        bases |= {name: year[name] for name in reads(step) if name in year and name not in given}
        given |= set(run([step], dict(year)))
    return bases
