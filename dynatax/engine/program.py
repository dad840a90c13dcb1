"""Compile a traced function once per shape: in memory for this process, on disk for the next."""

import contextlib
import gc
import os
import pickle
import threading
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.experimental import serialize_executable
from threadpoolctl import ThreadpoolController

from dynatax.arrays import Array
from dynatax.engine import cache as disk
from dynatax.engine.devices import find_devices
from dynatax.engine.packing import Layout, pack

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

    program = cached((function.__module__, function.__name__, layout, static), devices, build)
    with one_blas_thread():
        return program.output.unpack(np.asarray(program.compiled(vector)))


class FlatFunction:
    """A function of trees, as one of vectors. `output` is known once it has been traced."""

    output: Layout

    def __init__(self, function: Callable[..., Any], layout: Layout, static: Sequence[Any]) -> None:
        self.function, self.layout, self.static = function, layout, static

    def __call__(self, vector: Array) -> Array:
        result, self.output = pack(self.function(self.layout.unpack(vector), *self.static), jnp)
        return result


def compile_for(lowered: Any, devices: Sequence[Any]) -> Any:
    return lowered.compile(compiler_options(devices[0].platform))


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


def one_blas_thread() -> Any:
    """LAPACK's threads spin while they wait: on a busy machine a solve took 20 times as long."""
    return _thread_pools().limit(limits=1, user_api="blas")


@cache
def _thread_pools() -> ThreadpoolController:
    _link_linear_algebra()
    return ThreadpoolController()


def cached(key: Hashable, devices: Sequence[Any], build: Callable[[], Program]) -> Program:
    """The program for this key, from memory, from disk or, failing both, from `build`."""
    key = (key, tuple(devices))
    if key not in _programs:
        with _compiling:
            if key not in _programs:
                name = repr((key, devices[0].device_kind))
                _programs[key] = _load(name, devices) or _save(name, _without_gc(build))
    return _programs[key]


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
def _load(name: str, devices: Sequence[Any]) -> Program | None:
    if content := disk.read(name):
        with contextlib.suppress(Exception):
            _link_linear_algebra()
            (code, in_tree, out_tree), output = pickle.loads(content)
            compiled = serialize_executable.deserialize_and_load(
                code, in_tree, out_tree, devices[0].client, devices
            )
            return Program(compiled, output)
    return None


def _save(name: str, program: Program) -> Program:
    with contextlib.suppress(Exception):
        serialized = serialize_executable.serialize(program.compiled)
        disk.write(name, pickle.dumps((serialized, program.output)))
    return program


@cache
def _link_linear_algebra() -> None:
    """JAX looks up LAPACK when it first lowers a call to it, which a loaded program skips."""
    jax.jit(jax.lax.linalg.lu).lower(jax.ShapeDtypeStruct((2, 2), float))
