"""The equations. `year.year` puts the blocks together; docs/model.md has the same in symbols."""

import dynatax.jax_setup  # noqa: F401
