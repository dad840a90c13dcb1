"""Roots of small systems, differentiable by the implicit function theorem."""

from collections.abc import Callable

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.newton import newton

Function = Callable[[Array], Array]


def find_root(function: Function, guess: Array) -> Array:
    def solve(f: Function, x: Array) -> Array:
        def linearise(x: Array) -> tuple[Array, Array, None]:
            jacobian, value = jax.jacfwd(lambda x: (f(x),) * 2, has_aux=True)(x)
            return value, -jnp.linalg.solve(jacobian, value), None

        return newton(linearise, x, tolerance=1e-14, max_iterations=40).x

    def tangent_solve(linear: Function, y: Array) -> Array:
        return jnp.linalg.solve(jax.jacfwd(linear)(y), y)

    return jax.lax.custom_root(function, guess, solve, tangent_solve)


def find_increasing_root(function: Function, low: Array, high: Array) -> Array:
    """By bisection, entry by entry. Where there is no root in range, the nearer bound."""

    low, high = jnp.asarray(low), jnp.asarray(high)

    def solve(f: Function, _: Array) -> Array:
        def halve(_: int, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
            middle = (bracket[0] + bracket[1]) / 2
            above = f(middle) > 0
            return jnp.where(above, bracket[0], middle), jnp.where(above, middle, bracket[1])

        below, above = jax.lax.fori_loop(0, 56, halve, (low, high))
        return jnp.where(below == low, low, jnp.where(above == high, high, below))

    def tangent_solve(linear: Function, y: Array) -> Array:
        return y / linear(jnp.ones_like(y))

    root = jax.lax.custom_root(function, low, solve, tangent_solve)
    return jnp.where(root <= low, low, jnp.where(root >= high, high, root))
