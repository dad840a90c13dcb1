"""JAX's global settings. Every package that computes with JAX imports this first."""

import contextlib
import os
from collections.abc import Iterator

import jax

jax.config.update("jax_enable_x64", True)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


# One CPU device a core lets sweeps use them all. A count that the user chose is left alone, and
# so is a JAX that has started already.
if (
    "device_count" not in os.environ.get("XLA_FLAGS", "")
    and jax.config.values["jax_num_cpu_devices"] < 0
):
    with contextlib.suppress(RuntimeError):
        jax.config.update("jax_num_cpu_devices", usable_cores())


@contextlib.contextmanager
def our_settings() -> Iterator[None]:
    """JAX's defaults with 64-bit numbers, in this thread, whatever the user has set since."""
    with (
        jax.enable_x64(True),
        jax.debug_nans(False),  # NaN is how a trial step fails
        jax.debug_infs(False),
        jax.disable_jit(False),
        jax.numpy_rank_promotion("allow"),
        jax.numpy_dtype_promotion("standard"),
        jax.default_matmul_precision(None),
        jax.transfer_guard("allow"),
    ):
        yield
