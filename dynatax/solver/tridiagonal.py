"""The exact Jacobian of the stacked system, solved year by year (block Thomas).

Each year's blocks are computed as the sweep reaches it, so time and memory are linear in the
horizon and the dense stacked matrix never exists.
"""

from typing import Any

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.system import Solution, System


def solve_stacked(system: System, at: Solution, residuals: Array) -> Array:
    """Apply the inverse of the stacked Jacobian at a path. Linear in `residuals`."""

    def eliminate(carry: tuple[Array, Array], year: Any) -> tuple[Any, Any]:
        # Next year's unknowns are known as: offset + slope @ this year's.
        (slope, offset), (point, residual) = carry, year
        _, blocks = system.linearise(*point)
        factors = jax.scipy.linalg.lu_factor(blocks.now + blocks.following @ slope)
        slope = -jax.scipy.linalg.lu_solve(factors, blocks.last)
        offset = jax.scipy.linalg.lu_solve(factors, residual - blocks.following @ offset)
        return (slope, offset), (slope, offset)

    def substitute(last: Array, rule: tuple[Array, Array]) -> tuple[Array, Array]:
        now = rule[1] + rule[0] @ last
        return now, now

    last, following = system.neighbours(at.path, at.steady, at.transition)
    years = ((last, at.path, following, system.forcing), residuals)
    zero = jnp.zeros_like(residuals[0])
    _, rules = jax.lax.scan(eliminate, (at.transition, zero), years, reverse=True)
    return jax.lax.scan(substitute, zero, rules)[1]
