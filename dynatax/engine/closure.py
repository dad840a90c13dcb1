"""Whether the closure's instrument stays at rates that can exist."""

import numpy as np

from dynatax.accounts.parameters import INSTRUMENTS
from dynatax.arrays import Array, library_of
from dynatax.engine.problem import Plan, Problem
from dynatax.engine.timeline import is_equilibrium
from dynatax.engine.transition import AFTER_HORIZON, LONG_RUN, Output
from dynatax.policy.schedule import AMOUNTS


def closure_rates(plan: Plan, problem: Problem, output: Output) -> Array:
    """The closure's instrument in each year of the horizon, and then in the long run."""
    name, moved = plan.reform.closure, output.record.totals["closure"]
    moved = library_of(moved).concatenate([moved[:AFTER_HORIZON], moved[LONG_RUN][None]])
    direction = getattr(problem.closure, name) * (output.par.gdp if name in AMOUNTS else 1.0)
    return getattr(problem.policy, name) + moved.reshape(-1, *[1] * np.ndim(direction)) * direction


def is_financed(plan: Plan, problem: Problem, output: Output) -> Array:
    """An equilibrium in which no tax takes the whole of an income, nor any subsidy a whole price."""
    instrument = INSTRUMENTS.get(plan.reform.closure)
    financed = is_equilibrium(output)
    if instrument is None or instrument.name in AMOUNTS:
        return financed
    rates = closure_rates(plan, problem, output)
    if instrument.interval.endswith(" 1)"):
        financed &= (rates < 1).all()
    if instrument.interval.startswith("(-1,"):
        financed &= (rates > -1).all()
    return financed
