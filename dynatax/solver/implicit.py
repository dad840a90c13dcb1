"""Derivatives of a solution by the implicit function theorem. Newton is never unrolled.

Three linear problems follow one another: the steady state's, the stable path's and the
transition's. The last reuses the steady state's block factorisation, as the solve itself did.
"""

from collections.abc import Callable

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.anderson import anderson
from dynatax.solver.stable_path import StablePath
from dynatax.solver.system import Solution, System, largest

LINEAR_TOLERANCE = 1e-11  # relative
DOUBLINGS = 16


@jax.custom_jvp
def with_derivatives(system: System, solution: Solution) -> Solution:
    """`solution`, known to solve `system`, as a differentiable function of that system."""
    return solution


@with_derivatives.defjvp
def _tangent(
    primals: tuple[System, Solution], tangents: tuple[System, Solution]
) -> tuple[Solution, Solution]:
    system, moved = primals[0], tangents[0]
    steady, slope, path = solution = with_derivatives(*primals)

    (_, blocks), curvature = jax.linearize(System.linearise_steady, system, steady)
    _, pushed = jax.jvp(lambda system: system.steady_residual(steady), (system,), (moved,))
    d_steady = -jnp.linalg.solve(sum(blocks), pushed)

    stable = StablePath.of(blocks, blocks.now + blocks.following @ slope)
    _, (d_last, d_now, d_following) = curvature(moved, d_steady)
    d_slope = _sylvester(stable, -stable.inverse @ (d_last + (d_now + d_following @ slope) @ slope))

    _, linear = jax.linearize(System.path_residual, system, path, steady, slope)
    pushed = linear(moved, jnp.zeros_like(path), d_steady, d_slope)
    _, jacobian = jax.linearize(lambda path: system.path_residual(path, steady, slope), path)
    d_path = jax.lax.custom_linear_solve(
        jacobian, -pushed, _iterative(stable.solve), _iterative(stable.solve_transposed)
    )
    return solution, Solution(d_steady, d_slope, d_path)


def _sylvester(stable: StablePath, given: Array) -> Array:
    """X = given + Q X P, by doubling the number of terms in its series."""

    def square(powers: Array, _: None) -> tuple[Array, Array]:
        return powers @ powers, powers

    def add(total: Array, powers: Array) -> tuple[Array, None]:
        return total + powers[0] @ total @ powers[1], None

    first = jnp.stack([stable.anticipation, stable.transition])
    return jax.lax.scan(add, given, jax.lax.scan(square, first, length=DOUBLINGS)[1])[0]


def _iterative(approximate_solve: Callable[[Array], Array]) -> Callable[..., Array]:
    def solve(apply: Callable[[Array], Array], target: Array) -> Array:
        scale = largest(target) + 1e-300
        root = anderson(
            lambda x: apply(x) - target / scale,
            approximate_solve,
            0 * target,
            LINEAR_TOLERANCE,
            300,
        )
        return root.x * jnp.where(root.error < 100 * LINEAR_TOLERANCE, scale, jnp.nan)

    return solve
