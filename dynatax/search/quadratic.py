"""A constrained minimum in the unit box by SciPy's SLSQP: few solves, where all goes well."""

from collections.abc import Callable, Sequence

import numpy as np

ACCURACY = 1e-10
MAX_STEPS = 40
SAME_PLACE = 0.02

# The loss and then each slack, and a way to their slopes; or nothing, without an equilibrium.
Evaluate = Callable[[np.ndarray], tuple[np.ndarray, Callable[[], np.ndarray]] | None]


class _Stop(Exception):  # noqa: N818
    pass


def by_quadratic_steps(
    evaluate: Evaluate, start: np.ndarray, exact: np.ndarray, known: Sequence[np.ndarray]
) -> np.ndarray | None:
    """None if it does not converge. A search that comes near a `known` minimum ends at that."""
    from scipy.optimize import minimize

    last: dict[bytes, tuple[np.ndarray, Callable[[], np.ndarray]] | None] = {}

    def at(x: np.ndarray) -> tuple[np.ndarray, Callable[[], np.ndarray]] | None:
        if x.tobytes() not in last:
            last.clear()
            last[x.tobytes()] = evaluate(np.clip(x, 0, 1))
        return last[x.tobytes()]

    def values(x: np.ndarray) -> np.ndarray:
        return found[0] if (found := at(x)) else np.append(1e6, np.zeros(len(exact)))

    def slopes(x: np.ndarray) -> np.ndarray:
        for minimum in known:
            if abs(x - minimum).max() < SAME_PLACE:
                raise _Stop(minimum)
        if not (found := at(x)) or not np.isfinite(jacobian := found[1]()).all():
            raise _Stop(None)
        return jacobian.copy()

    constraints = [
        {"type": kind, "fun": lambda x, r=rows: values(x)[r], "jac": lambda x, r=rows: slopes(x)[r]}
        for kind, chosen in (("eq", exact), ("ineq", ~exact))
        if len(rows := 1 + np.flatnonzero(chosen))
    ]
    try:
        result = minimize(
            lambda x: values(x)[0], start, jac=lambda x: slopes(x)[0], method="SLSQP",
            bounds=[(0, 1)] * len(start), constraints=constraints,
            options={"ftol": ACCURACY, "maxiter": MAX_STEPS},
        )  # fmt: skip
    except _Stop as stop:
        return stop.args[0]
    ends = result.x.round()
    return np.where(abs(result.x - ends) < ACCURACY, ends, result.x) if result.success else None
