"""Joins calibration, model and solver into compiled programs, and runs them."""

import dynatax.jax_setup  # noqa: F401
