"""Any number of years in arrays of one size, so that one compiled program serves any horizon.

The work is done a page of years at a time, on only the pages that are in use. Where `years` is
None, every row is in use and nothing is paged.
"""

from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp

from dynatax.arrays import Array

PAGE = 75
ROOM = 200


def room_for(years: int) -> int:
    """The rows that arrays are given. It doubles as horizons outgrow it."""
    return ROOM << ((years - 1) // ROOM).bit_length()


def by_page(function: Callable[[Any], Array], rows: Any, years: Array | None) -> Array:
    """A function that works row by row. Rows past `years` come out as zeros."""
    if years is None:
        return function(rows)

    def page_at(top: Array) -> Any:
        return jax.tree.map(lambda x: jax.lax.dynamic_slice_in_dim(x, top, PAGE), rows)

    def fill(page: Array, found: Array) -> Array:
        top = jnp.minimum(page * PAGE, len(found) - PAGE)
        in_use = (top + jnp.arange(PAGE) < years)[:, None]
        part = jnp.where(in_use, function(page_at(top)), 0)
        return jax.lax.dynamic_update_slice_in_dim(found, part, top, 0)

    # The result is shaped like the first array.
    return jax.lax.fori_loop(0, -(-years // PAGE), fill, jnp.zeros_like(jax.tree.leaves(rows)[0]))


def states_before(core: Array, inputs: Array, years: Array | None, reverse: bool) -> Array:
    """With x = input + core x of the year before: the x that each year starts from."""
    zero = jnp.zeros(len(core))
    if years is None:
        return jax.lax.scan(lambda x, given: (given + core @ x, x), zero, inputs, reverse=reverse)[
            1
        ]

    def step(count: Array, carry: tuple[Array, Array]) -> tuple[Array, Array]:
        (x, found), year = carry, years - 1 - count if reverse else count
        return inputs[year] + core @ x, jax.lax.dynamic_update_index_in_dim(found, x, year, 0)

    return jax.lax.fori_loop(0, years, step, (zero, jnp.zeros_like(inputs)))[1]
