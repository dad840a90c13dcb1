"""The linearised model's stable path, by cyclic reduction.

With A, B and C the blocks at the steady state, P solves A + B P + C P² = 0. It gives the terminal
condition. With that condition the linearised stacked system also factorises into the same two
blocks in every year, so one small factorisation serves any horizon.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp

from dynatax.arrays import Array
from dynatax.solver.system import Blocks, largest

MAX_DOUBLINGS = 24  # looks 16 million years ahead


class StablePath(NamedTuple):
    transition: Array  # P
    inverse: Array  # of B + C P
    anticipation: Array  # Q = -(B + C P)⁻¹ C: how next year's shock is felt this year

    @classmethod
    def of(cls, blocks: Blocks, pivot: Array) -> "StablePath":
        """`pivot` is B + C P."""
        inverse = jnp.linalg.inv(pivot)
        return cls(-inverse @ blocks.last, inverse, -inverse @ blocks.following)

    def solve(self, residuals: Array) -> Array:
        """Apply the inverse of the stacked steady-state Jacobian."""
        felt = _recur(self.anticipation, residuals @ self.inverse.T, reverse=True)
        return _recur(self.transition, felt)

    def solve_transposed(self, weights: Array) -> Array:
        felt = _recur(self.transition.T, weights, reverse=True)
        return _recur(self.anticipation.T, felt) @ self.inverse

    def decay(self, gap: Array, years: int) -> Array:
        """P gap, P² gap, ..."""
        first = jnp.zeros((years, len(gap))).at[0].set(self.transition @ gap)
        return _recur(self.transition, first)


def stable_path(blocks: Blocks) -> StablePath:
    def unfinished(carry: tuple[Blocks, Array, Array, Array]) -> Array:
        _, _, change, count = carry
        return (change > 1e-9) & (count < MAX_DOUBLINGS)

    def double(carry: tuple[Blocks, Array, Array, Array]) -> tuple[Blocks, Array, Array, Array]:
        (a, b, c), pivot, _, count = carry
        products = jnp.vstack([a, c]) @ jnp.linalg.solve(b, jnp.hstack([a, c]))
        (aa, ac), (ca, cc) = (jnp.hsplit(half, 2) for half in jnp.vsplit(products, 2))
        # Convergence is quadratic: the next change is about the square of this one.
        return Blocks(-aa, b - ac - ca, -cc), pivot - ca, largest(ca), count + 1

    start = (blocks, blocks.now, jnp.ones(()), jnp.zeros((), int))
    return StablePath.of(blocks, jax.lax.while_loop(unfinished, double, start)[1])


def growth_bounds(matrices: Array) -> Array:
    """Upper bounds on spectral radii, from norms of ever higher powers, until all are below 1."""

    def undecided(carry: tuple[Array, Array, Array]) -> Array:
        _, log_bounds, exponent = carry
        return (exponent == 1) | ((log_bounds >= 0).any() & (exponent < 2**MAX_DOUBLINGS))

    def square(carry: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        powers, log_bounds, exponent = carry
        norms = abs(powers).sum((1, 2)) + 1e-300
        scaled = powers / norms[:, None, None]
        return scaled @ scaled, log_bounds + jnp.log(norms) / exponent, 2 * exponent

    start = (matrices, jnp.zeros(len(matrices)), jnp.ones(()))
    return jnp.exp(jax.lax.while_loop(undecided, square, start)[1])


def _recur(matrix: Array, inputs: Array, reverse: bool = False) -> Array:
    def step(previous: Array, given: Array) -> tuple[Array, Array]:
        value = given + matrix @ previous
        return value, value

    return jax.lax.scan(step, jnp.zeros_like(inputs[0]), inputs, reverse=reverse)[1]
