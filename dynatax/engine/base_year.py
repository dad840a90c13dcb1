"""The calibrated base year on its own, with no reform solved."""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.calibration.faults import check_base_year
from dynatax.economy.economy import Economy
from dynatax.engine import program
from dynatax.engine.problem import Plan, Problem
from dynatax.engine.record import BASE_YEAR, Calibrated, Output
from dynatax.engine.timeline import rows_of
from dynatax.engine.transition import transition
from dynatax.model.declarations import Named
from dynatax.model.year import Switches
from dynatax.reforms.knobs import numbers_of
from dynatax.reforms.reform import Reform
from dynatax.solver.system import Solution, Status, System


class BaseYear(NamedTuple):
    par: Calibrated  # such as equity_premium, base_employment and base_gdp
    by_sector: Named  # the variables of paths.csv, such as capital and output
    totals: Named
    detail: Named


def base_year_of(economy: Economy) -> BaseYear:
    """Raises `InputError`, saying why and what to set, if no steady state fits the data."""
    plan = Plan.of(economy, Reform(), horizon=2)
    problem = plan.problem(numbers_of(plan.schedule), 0, plan.first_legacy)
    output = program.run(unsolved, problem, plan.switches)
    check_base_year(output.faults, economy.sectors, economy.source or economy.name)
    record = rows_of(output.record, BASE_YEAR)
    return BaseYear(output.par, record.by_sector, record.totals, record.detail)


def unsolved(problem: Problem, switches: Switches) -> Output:
    def stay(system: System) -> tuple[Solution, Status]:
        size = len(system.start)
        still = Solution(jnp.zeros(size), jnp.zeros((size, size)), jnp.zeros((system.years, size)))
        return still, Status(*[0.0] * len(Status._fields))

    return transition(problem, switches, stay)
