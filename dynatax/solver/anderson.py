"""Newton's method with one fixed factorisation, sped up by Anderson mixing."""

from collections.abc import Callable
from typing import NamedTuple

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.newton import Root
from dynatax.solver.system import largest

MEMORY = 8


class _Mixing(NamedTuple):
    root: Root  # the point last evaluated
    trial: Array  # the next one
    steps: Array  # the last few approximate Newton steps
    targets: Array  # and the points they led to
    products: Array  # of each step with each other


def anderson(
    residual: Callable[[Array], Array],
    approximate_solve: Callable[[Array], Array],
    guess: Array,
    tolerance: float,
    max_iterations: Array,
) -> Root:
    def unfinished(state: _Mixing) -> Array:
        error, count = state.root.error, state.root.iterations
        return (count == 0) | ((error > tolerance) & (error < jnp.inf) & (count < max_iterations))

    def iterate(state: _Mixing) -> _Mixing:
        x, count = state.trial, state.root.iterations
        value = residual(x)
        step = -approximate_solve(value).ravel()
        slot = count % MEMORY
        steps = state.steps.at[slot].set(step)
        targets = state.targets.at[slot].set(x.ravel() + step)
        overlaps = steps @ step
        products = state.products.at[slot].set(overlaps).at[:, slot].set(overlaps)
        trial = (_weights(products, jnp.arange(MEMORY) <= count) @ targets).reshape(x.shape)
        return _Mixing(Root(x, largest(value), count + 1, None), trial, steps, targets, products)

    empty = jnp.zeros((MEMORY, guess.size))
    first = Root(guess, jnp.zeros(()), jnp.zeros((), int), None)
    start = _Mixing(first, guess, empty, empty, jnp.zeros((MEMORY, MEMORY)))
    return jax.lax.while_loop(unfinished, iterate, start).root


def _weights(products: Array, filled: Array) -> Array:
    """The weights, adding up to 1, that make the mix of steps shortest."""
    scale = filled / jnp.sqrt(jnp.diag(products) + 1e-300)
    cosines = scale[:, None] * products * scale + jnp.diag(jnp.where(filled, 1e-12, 1.0))
    weights = scale * jnp.linalg.solve(cosines, scale / scale.max())
    return weights / weights.sum()
