"""What no tuning of ours could remove: importing JAX, and evaluating the model's residuals."""

import jax
import numpy as np
from measuring import in_new_process
from peers.timing import median_seconds

import dynatax
from dynatax.engine import program
from dynatax.engine.record import AFTER_HORIZON, LONG_RUN
from dynatax.engine.transition import parameters_of, system_of


def importing_jax() -> float:
    return in_new_process(["-c", "import jax"])[0]


def residuals(result: dynatax.Result) -> float:
    """The seconds to evaluate all years' equations as often as this solve did."""
    plan, output = result._solved.plan, result._solved.timeline.outputs[0]
    problem = plan.problem(result._solved.numbers, 0, plan.first_legacy)
    par, states = parameters_of(problem, plan.model, dict(output.par)), output.record.state
    system = system_of(plan.model, par, problem.policy, problem.legacy.state)
    given = jax.device_put((system, states[:AFTER_HORIZON], states[LONG_RUN], output.transition))
    lowered = jax.jit(lambda system, *solution: system.path_residual(*solution)).lower(*given)
    evaluate = program.compile_for(lowered, jax.devices())
    assert np.abs(evaluate(*given)).max() < 1e-10
    once = median_seconds(lambda: evaluate(*given).block_until_ready(), 201)
    return once * int(output.status.iterations)
