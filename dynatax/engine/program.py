"""Compile a traced function once per shape: in memory for this process, on disk for the next."""

import contextlib
import gc
import os
import pickle
import secrets
import threading
from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.experimental import serialize_executable

from dynatax.arrays import Array
from dynatax.engine import cache as disk
from dynatax.engine.blas import link_linear_algebra, one_blas_thread
from dynatax.engine.devices import find_devices
from dynatax.engine.packing import Layout, pack
from dynatax.jax_setup import our_settings

# The programs are hundreds of tiny kernels. These settings halve the time to compile them, and
# keep XLA from spreading over threads work that is too small to share.
CPU_OPTIONS: dict[str, Any] = {
    "xla_cpu_use_fusion_emitters": False,
    "xla_backend_optimization_level": 1,
    "xla_llvm_disable_expensive_passes": True,
    "xla_cpu_experimental_ynn_fusion_type": "",
    "xla_cpu_enable_concurrency_optimized_scheduler": False,
    "xla_disable_hlo_passes": "cpu-parallel-task-assigner",
}


class Program(NamedTuple):
    """A compiled function from one vector to another."""

    compiled: Any
    output: Layout


_programs: dict[Hashable, Program] = {}
_compiling = threading.Lock()


def run(
    function: Callable[..., Any], inputs: Any, *static: Hashable, device: str | None = None
) -> Any:
    """`function(inputs, *static)`, compiled, from and to trees of NumPy arrays."""
    vector, layout = pack(inputs)
    devices = find_devices(device)[:1]

    def build() -> Program:
        flat = FlatFunction(function, layout, static)
        argument = jax.device_put(vector, devices[0])
        return Program(compile_for(jax.jit(flat).lower(argument), devices), flat.output)

    key = (function.__module__, function.__name__, layout, static)
    result, output = call(key, devices, build, vector)
    return output.unpack(result)


def call(
    key: Hashable, devices: Sequence[Any], build: Callable[[], Program], argument: np.ndarray
) -> tuple[np.ndarray, Layout]:
    """Run the program for this key: from memory, from disk or, failing both, from `build`."""
    key = (key, tuple(devices))
    with our_settings(), one_blas_thread():
        if key not in _programs:
            with _compiling:
                if key not in _programs:
                    name = repr((key, devices[0].device_kind))
                    # A stored program is trusted only once it has run.
                    with contextlib.suppress(Exception):
                        stored = _load(name, devices)
                        result = np.asarray(stored.compiled(argument))
                        _programs[key] = stored
                        return result, stored.output
                    _programs[key] = _save(name, _without_gc(build))
        program = _programs[key]
        return np.asarray(program.compiled(argument)), program.output


class FlatFunction:
    """A function of trees, as one of vectors. `output` is known once it has been traced."""

    output: Layout

    def __init__(self, function: Callable[..., Any], layout: Layout, static: Sequence[Any]) -> None:
        self.function, self.layout, self.static = function, layout, static
        # JAX names the program after this. A program that comes out of JAX's own cache cannot be
        # stored in ours, so the name is one that its cache has never seen.
        self.__name__ = f"dynatax_{secrets.token_hex(8)}"

    def __call__(self, vector: Array) -> Array:
        result, self.output = pack(self.function(self.layout.unpack(vector), *self.static), jnp)
        return result


def compile_for(lowered: Any, devices: Sequence[Any]) -> Any:
    """In a thread, for which Python waits at exit: leaving a compile behind is a crash."""
    options = compiler_options(devices[0].platform)
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(our_settings()(lowered.compile), options).result()
    finally:
        pool.shutdown(wait=False)


@cache
def compiler_options(platform: str) -> dict[str, Any] | None:
    """Those of our settings that this version of XLA knows, and XLA_FLAGS does not set."""
    if platform != "cpu":
        return None
    trivial = jax.jit(lambda x: x).lower(0.0)
    known = {}
    for name, value in CPU_OPTIONS.items():
        if name not in os.environ.get("XLA_FLAGS", ""):
            with contextlib.suppress(Exception):
                trivial.compile({name: value})
                known[name] = value
    return known


def _without_gc(build: Callable[[], Program]) -> Program:
    """Tracing makes so many objects that the garbage collector would take a fifth of its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        return build()
    finally:
        if was_on:
            gc.enable()


# JAX stores executables as pickles. They are safe because the cache is private and checksummed.
# Whatever goes wrong in reading or writing one, compiling afresh is the cure.
def _load(name: str, devices: Sequence[Any]) -> Program:
    content = disk.read(name)
    if content is None:
        raise LookupError(name)
    link_linear_algebra("cpu" if devices[0].platform == "cpu" else "cuda")
    (code, in_tree, out_tree), output = pickle.loads(content)
    compiled = serialize_executable.deserialize_and_load(
        code, in_tree, out_tree, devices[0].client, devices
    )
    return Program(compiled, output)


def _save(name: str, program: Program) -> Program:
    with contextlib.suppress(Exception):
        serialized = serialize_executable.serialize(program.compiled)
        disk.write(name, pickle.dumps((serialized, program.output)))
    return program
