"""The linearised model's stable path, by doubling.

With A, B and C the blocks at the steady state, P solves A + B P + C P² = 0. It gives the terminal
condition. With that condition the linearised stacked system also factorises into the same two
blocks in every year, so one small factorisation serves any horizon. A has columns only for the
unknowns that are read from last year, and C for those from the next, so the work is on those.
"""

from dataclasses import dataclass, field

import jax
import jax.numpy as jnp
import numpy as np

from dynatax.arrays import Array
from dynatax.solver.pages import by_page, states_before
from dynatax.solver.system import Blocks, Links, largest

MAX_DOUBLINGS = 24  # looks 16 million years ahead


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class StablePath:
    inverse: Array  # of B + C P
    memory: Array  # the columns of P that are not zero
    foresight: Array  # those of Q = -(B + C P)⁻¹ C: how next year's shock is felt this year
    links: Links = field(metadata={"static": True})

    @classmethod
    def of(cls, blocks: Blocks, pivot: Array, links: Links) -> "StablePath":
        """`pivot` is B + C P."""
        inverse, (lags, leads) = jnp.linalg.inv(pivot), map(np.array, links)
        return cls(
            inverse, -inverse @ blocks.last[:, lags], -inverse @ blocks.following[:, leads], links
        )

    @property
    def transition(self) -> Array:
        """P"""
        return _in_columns(self.memory, self.links.lags)

    @property
    def anticipation(self) -> Array:
        """Q"""
        return _in_columns(self.foresight, self.links.leads)

    def solve(self, residuals: Array, years: Array | None = None) -> Array:
        """Apply the inverse of the stacked steady-state Jacobian."""
        within = by_page(lambda rows: rows @ self.inverse.T, residuals, years)
        felt = _pass_on(self.foresight, self.links.leads, within, years, reverse=True)
        return _pass_on(self.memory, self.links.lags, felt, years, reverse=False)

    def solve_transposed(self, weights: Array) -> Array:
        return jax.vjp(self.solve, weights)[1](weights)[0]

    def decay(self, gap: Array, rows: int, years: Array | None = None) -> Array:
        """P gap, P² gap, ..."""
        inputs = jnp.zeros((rows, len(gap))).at[0].set(self.memory @ gap[np.array(self.links.lags)])
        return _pass_on(self.memory, self.links.lags, inputs, years, reverse=False)

    def growth(self) -> Array:
        """Bounds on how fast a deviation can grow, forwards in time and backwards."""
        cores = [self.memory[np.array(self.links.lags)], self.foresight[np.array(self.links.leads)]]
        size = max(map(len, cores))
        return _radius_bounds(jnp.stack([jnp.pad(core, (0, size - len(core))) for core in cores]))


def stable_path(blocks: Blocks, links: Links) -> StablePath:
    """With l the lagged unknowns and f those that lead, l = E l₋ + G f₊ and f = H l₋ + F f₊.

    Each round eliminates every other year, so that f₊ lies twice as far off, until f = H l₋.
    """
    lags, leads = map(np.array, links)
    ahead, count = blocks.following[:, leads], len(lags)
    reduced = -jnp.linalg.solve(blocks.now, jnp.hstack([blocks.last[:, lags], ahead]))

    def unfinished(carry: tuple[Array, ...]) -> Array:
        return (carry[2] > 1e-9) & (carry[3] < MAX_DOUBLINGS)

    def double(carry: tuple[Array, ...]) -> tuple[Array, ...]:
        (e, g), (h, f) = ((rows[:, :count], rows[:, count:]) for rows in carry[:2])
        both = jnp.linalg.solve(jnp.eye(count) - g @ h, jnp.hstack([e, g @ f]))
        change = f @ (h @ both)
        # Convergence is quadratic: the next change is about the square of this one.
        return (
            e @ both + jnp.hstack([0 * e, g]),
            change + jnp.hstack([h, f @ f]),
            largest(change[:, :count]),
            carry[3] + 1,
        )

    start = (reduced[lags], reduced[leads], jnp.ones(()), jnp.zeros((), int))
    rule = jax.lax.while_loop(unfinished, double, start)[1][:, :count]
    return StablePath.of(blocks, blocks.now + _in_columns(ahead @ rule, links.lags), links)


def _in_columns(columns: Array, places: tuple[int, ...]) -> Array:
    source = np.full(len(columns), len(places))
    source[list(places)] = range(len(places))
    return jnp.pad(columns, ((0, 0), (0, 1)))[:, source]


def _radius_bounds(matrices: Array) -> Array:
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


def _pass_on(
    columns: Array, places: tuple[int, ...], inputs: Array, years: Array | None, reverse: bool
) -> Array:
    """x = input + M x of the year before, where M has only these columns."""
    linked = np.array(places)
    before = states_before(columns[linked], inputs[:, linked], years, reverse)
    return by_page(lambda rows: rows[0] + rows[1] @ columns.T, (inputs, before), years)
