"""What code that serves both NumPy and JAX needs to know about arrays."""

from typing import Any, TypeAlias

import numpy as np

# A NumPy array, a JAX array or a tracer. Code typed with it uses operators and methods only,
# so one formula serves a quick solve on the host and a traced gradient.
Array: TypeAlias = Any


def choose(mask: Array, if_set: Array, otherwise: Array) -> Array:
    """`where` for a mask of zeros and ones and finite values, in operators alone."""
    return mask * if_set + (1 - mask) * otherwise


def library_of(*arrays: Array) -> Any:
    """`jax.numpy` if any of the arrays is JAX's, else `numpy`."""
    for array in arrays:
        if not isinstance(array, np.ndarray | np.generic | float | int):
            return array.__array_namespace__()
    return np
