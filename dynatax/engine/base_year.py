"""The calibrated benchmark on its own, with no reform solved."""

from typing import NamedTuple

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.calibration.faults import check_base_year
from dynatax.economy.economy import Economy
from dynatax.engine import program
from dynatax.engine.problem import Plan, Problem
from dynatax.engine.timeline import rows_of
from dynatax.engine.transition import BASE_YEAR, Output, transition
from dynatax.model.types import Parameters, Switches
from dynatax.reforms.knobs import numbers_of
from dynatax.reforms.reform import Reform
from dynatax.solver.system import Solution, Status, System


class Benchmark(NamedTuple):
    par: Parameters  # such as equity_premium, other_investment, employment, gdp
    by_sector: dict[str, Array]  # the variables of paths.csv, such as capital and output
    totals: dict[str, Array]
    wage_bill: Array  # with payroll tax


def base_year_of(economy: Economy) -> Benchmark:
    """Raises `InputError`, saying why and what to set, if no steady state fits the data."""
    plan = Plan.of(economy, Reform(), horizon=2)
    problem = plan.problem(numbers_of(plan.schedule), 0, plan.first_legacy)
    output = program.run(unsolved, problem, plan.switches)
    check_base_year(output.faults, economy.sectors, economy.source or economy.name)
    record, par = rows_of(output.record, BASE_YEAR), output.par
    wage_bill = (1 + par.policy.payroll_rate) * record.by_sector["employment"]
    return Benchmark(par, record.by_sector, record.totals, wage_bill)


def unsolved(problem: Problem, switches: Switches) -> Output:
    def stay(system: System) -> tuple[Solution, Status]:
        size = len(system.start)
        still = Solution(jnp.zeros(size), jnp.zeros((size, size)), jnp.zeros((system.years, size)))
        return still, Status(*[0.0] * len(Status._fields))

    return transition(problem, switches, stay, detailed=False)
