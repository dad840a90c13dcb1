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


def anderson(
    residual: Callable[[Array], Array],
    approximate_solve: Callable[[Array], Array],
    guess: Array,
    tolerance: float,
    max_iterations: int,
) -> Root:
    def unfinished(state: _Mixing) -> Array:
        error, count = state.root.error, state.root.iterations
        return (count == 0) | ((error > tolerance) & (error < jnp.inf) & (count < max_iterations))

    def iterate(state: _Mixing) -> _Mixing:
        x, count = state.trial, state.root.iterations
        value = residual(x)
        step = -approximate_solve(value).ravel()
        steps = state.steps.at[count % MEMORY].set(step)
        targets = state.targets.at[count % MEMORY].set(x.ravel() + step)
        trial = _weights(steps, jnp.arange(MEMORY) <= count) @ targets
        return _Mixing(
            Root(x, largest(value), count + 1, None), trial.reshape(x.shape), steps, targets
        )

    empty = jnp.zeros((MEMORY, guess.size))
    start = _Mixing(Root(guess, jnp.zeros(()), jnp.zeros((), int), None), guess, empty, empty)
    return jax.lax.while_loop(unfinished, iterate, start).root


def _weights(steps: Array, filled: Array) -> Array:
    """The weights, adding up to 1, that make the mix of steps shortest."""
    products = steps @ steps.T
    scale = filled / jnp.sqrt(jnp.diag(products) + 1e-300)
    cosines = scale[:, None] * products * scale + jnp.diag(jnp.where(filled, 1e-12, 1.0))
    weights = scale * jnp.linalg.solve(cosines, scale / scale.max())
    return weights / weights.sum()
