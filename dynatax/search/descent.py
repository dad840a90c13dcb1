"""Minimise in the unit box with optax's L-BFGS, backing away from points that have no value."""

from collections.abc import Callable

import jax
import numpy as np
import optax

# A loss, and a way to its gradient that is taken only for points that are accepted.
Loss = Callable[[np.ndarray], tuple[float, Callable[[], np.ndarray]] | None]

MAX_STEPS = 300
MAX_HALVINGS = 25
FIRST_STEP = 0.1
_LBFGS = optax.scale_by_lbfgs(memory_size=20)
_precondition = jax.jit(_LBFGS.update)


def descend(loss: Loss, start: np.ndarray) -> tuple[np.ndarray, bool]:
    """A local minimum from a start that has a value, and whether the search settled there."""
    evaluated = loss(start)
    assert evaluated is not None
    x, value, gradient = start, evaluated[0], evaluated[1]()
    state, held = None, None
    for _ in range(MAX_STEPS):
        at_bound = ((x <= 0) & (gradient > 0)) | ((x >= 1) & (gradient < 0))
        free_gradient = np.where(at_bound, 0.0, gradient)
        if not np.isfinite(free_gradient).all():
            return x, False
        if abs(free_gradient).max() < 1e-9:
            return x, True
        # Curvature that was learnt with other bounds in force would mislead.
        fresh = state is None or not np.array_equal(at_bound, held)  # type: ignore[arg-type]
        state, held = _LBFGS.init(x) if fresh else state, at_bound
        preconditioned, state = _precondition(free_gradient, state, x)
        steepest = free_gradient * FIRST_STEP / abs(free_gradient).max()
        direction = steepest if fresh else np.where(at_bound, 0.0, preconditioned)
        moved = _line_search(loss, x, value, gradient, -direction)
        if moved is None:
            if fresh:
                return x, True
            state = None
            continue
        gain = value - moved[1]
        x, value, gradient = moved
        if gain < 1e-13 * abs(value):
            return x, True
    return x, False


def _line_search(
    loss: Loss, x: np.ndarray, value: float, gradient: np.ndarray, direction: np.ndarray
) -> tuple[np.ndarray, float, np.ndarray] | None:
    for halvings in range(MAX_HALVINGS if gradient @ direction < 0 else 0):
        trial = np.asarray(optax.projections.projection_box(x + direction / 3**halvings, 0.0, 1.0))
        if abs(trial - x).max() < 1e-11:
            break
        evaluated = loss(trial)
        if evaluated is not None and evaluated[0] < value + 1e-4 * min(gradient @ (trial - x), 0):
            return trial, evaluated[0], evaluated[1]()
    return None
