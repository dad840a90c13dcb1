"""A tree of arrays as one vector. Passing hundreds of small arrays costs more than a solve."""

import math
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import jax
import numpy as np

from dynatax.arrays import Array


class Layout(NamedTuple):
    tree: Any
    shapes: tuple[tuple[int, ...], ...]

    @property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes))

    def unpack(self, vector: Array) -> Any:
        ends = accumulate(map(math.prod, self.shapes), initial=0)
        spans = zip(pairwise(ends), self.shapes, strict=True)
        return self.tree.unflatten([vector[a:b].reshape(shape) for (a, b), shape in spans])


def pack(tree: Any, xp: Any = np) -> tuple[Array, Layout]:
    leaves, structure = jax.tree.flatten(tree)
    arrays = [xp.asarray(leaf, dtype=float) for leaf in leaves]
    vector = xp.concatenate([array.ravel() for array in arrays])
    return vector, Layout(structure, tuple(array.shape for array in arrays))
