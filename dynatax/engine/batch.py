"""Many problems as one compiled program, sharded over devices, with no calls back to the host."""

from collections.abc import Sequence
from typing import Any

import jax
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec

from dynatax.arrays import Array
from dynatax.engine import program
from dynatax.engine.packing import Layout, pack
from dynatax.engine.problem import Problem
from dynatax.engine.record import Output
from dynatax.engine.transition import lean
from dynatax.model.year import Switches

_BY_DRAW = PartitionSpec("draws")


def batch_function(flat: program.FlatFunction, devices: Sequence[Any], platform: str) -> Any:
    """A CPU core takes its draws one by one, each stopping when it converges; a GPU all at once."""

    def shard(vectors: Array) -> Array:
        return jax.lax.map(flat, vectors) if platform == "cpu" else jax.vmap(flat)(vectors)

    shard.__name__ = flat.__name__
    mesh = Mesh(np.array(devices), "draws")
    sharded = jax.shard_map(
        shard, mesh=mesh, in_specs=_BY_DRAW, out_specs=_BY_DRAW, check_vma=False
    )
    return jax.jit(sharded, in_shardings=NamedSharding(mesh, _BY_DRAW))


def lean_solve(layout: Layout, switches: Switches) -> program.FlatFunction:
    return program.FlatFunction(lean, layout, (switches,))


def solve_batch(
    problems: Sequence[Problem], switches: Switches, size: int, devices: Sequence[Any]
) -> list[Output]:
    """Solve up to `size` problems. Fewer are padded, so that one program serves a whole sweep."""
    vectors, layouts = zip(*(pack((problem, None)) for problem in problems), strict=True)
    padding = -(-size // len(devices)) * len(devices) - len(vectors)
    stacked = np.stack([*vectors, *[vectors[-1]] * padding])

    def lower() -> program.Lowered:
        flat = lean_solve(layouts[0], switches)
        code = batch_function(flat, devices, devices[0].platform).lower(stacked)
        return program.Lowered(code, flat.output)

    key = ("batch", len(stacked), layouts[0], switches)
    solved, output = program.call(key, devices, lower, stacked)
    return [output.unpack(row) for row in solved[: len(problems)]]
