"""From accounts to the model's parameters. Traced, so sweeps and gradients pass through it."""

import dynatax.jax_setup  # noqa: F401
