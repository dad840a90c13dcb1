"""Perfect-foresight paths for any system f(last, now, next). It knows no economics."""

import dynatax.jax_setup  # noqa: F401
