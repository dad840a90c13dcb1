"""The new steady state, its stable path, and the transition to it."""

import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.anderson import anderson
from dynatax.solver.newton import Root, newton
from dynatax.solver.stable_path import StablePath, stable_path
from dynatax.solver.system import Blocks, Solution, Status, System
from dynatax.solver.tridiagonal import solve_stacked

STEADY_TOLERANCE = 1e-13  # tighter, since a steady state's errors are summed over all years
PATH_TOLERANCE = 1e-11
ACCEPTED_ERROR = 1e-10


def solve_quickly(system: System) -> tuple[Solution, Status]:
    """Reuse the steady state's factorisation for every step. Enough for nearly any reform."""
    steady, stable = steady_state(system, jnp.zeros_like(system.start))
    path = anderson(
        lambda path: system.path_residual(path, steady.x, stable.transition),
        stable.solve,
        steady.x + stable.decay(system.start - steady.x, system.years),
        PATH_TOLERANCE,
        max_iterations=80,
    )
    return Solution(steady.x, stable.transition, path.x), _status(steady, stable, path)


def solve_surely(system: System, steady_guess: Array, path_guess: Array) -> tuple[Solution, Status]:
    """Full Newton with a line search, from a guess."""
    steady, stable = steady_state(system, steady_guess)

    def linearise(path: Array) -> tuple[Array, Array, None]:
        residual = system.path_residual(path, steady.x, stable.transition)
        at = Solution(steady.x, stable.transition, path)
        return residual, -solve_stacked(system, at, residual), None

    path = newton(linearise, path_guess, PATH_TOLERANCE, max_iterations=25)
    return Solution(steady.x, stable.transition, path.x), _status(steady, stable, path)


def steady_state(system: System, guess: Array) -> tuple[Root, StablePath]:
    def linearise(x: Array) -> tuple[Array, Array, Blocks]:
        residual, blocks = system.linearise_steady(x)
        return residual, -jnp.linalg.solve(sum(blocks), residual), blocks

    empty = Blocks(*[jnp.zeros((len(guess), len(guess)))] * 3)
    root = newton(linearise, guess, STEADY_TOLERANCE, max_iterations=40, extra=empty)
    return root, stable_path(root.extra, system.links)


def is_solved(status: Status) -> Array:
    """Written so that NaN is failure."""
    small = (status.steady_error <= ACCEPTED_ERROR) & (status.path_error <= ACCEPTED_ERROR)
    return small & (status.backward_growth < 1 + 1e-4)


def _status(steady: Root, stable: StablePath, path: Root) -> Status:
    growth = stable.growth()
    return Status(steady.error, path.error, growth[0], growth[1], path.iterations)
