"""The public differentiable function, against central differences of separate solves."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from support import QUICK_COMPILE, change

import dynatax

POINT = {"change.1": 0.35, "change.2": np.array([0.5, 0.2, 0.1]), "depreciation.services": 0.057}
RESULTS = ["welfare_pct", "investment@1982"]


def reform(point):
    allowances = change("first_year_allowance", path=point["change.2"])
    settings = {"depreciation.services": point["depreciation.services"]}
    return dynatax.Reform(
        changes=[change("corporate_rate", to=point["change.1"]), allowances],
        set=settings,
        closure="vat_rate",
    )


def central_difference(name, direction, step=1e-5):
    def results(sign):
        result = dynatax.solve(
            "uk1980", reform(POINT | {name: POINT[name] + sign * step * direction})
        )
        return np.array([result.welfare_pct, result.change_pct("investment", 1982)])

    return (results(1) - results(-1)) / (2 * step)


@pytest.fixture(scope="module")
def derivatives():
    """One program for all three transformations, at the point and where there is no economy."""
    model = dynatax.differentiable("uk1980", reform(POINT), RESULTS)

    def both_modes(point):
        values, linear = jax.linearize(model, point)
        zeros = jax.tree.map(jnp.zeros_like, point)
        forward = jax.jacfwd(lambda tangent: linear(tangent)["investment@1982"])(zeros)
        return values, jax.grad(lambda tangent: linear(tangent)["welfare_pct"])(zeros), forward

    points = jax.tree.map(lambda a, b: jnp.array([a, b]), POINT, POINT | {"change.1": 1.2})
    return jax.jit(jax.vmap(both_modes), compiler_options=QUICK_COMPILE)(points)


@pytest.mark.parametrize("name", POINT)
def test_gradients_match_central_differences(derivatives, name):
    _, reverse, forward = derivatives
    directions = np.eye(3) if name == "change.2" else [1.0]
    expected = np.array([central_difference(name, direction) for direction in directions])
    np.testing.assert_allclose(np.ravel(reverse[name][0]), expected[:, 0], rtol=1e-6)
    np.testing.assert_allclose(np.ravel(forward[name][0]), expected[:, 1], rtol=1e-6)


def test_values_are_those_of_solve_or_nan(derivatives):
    values, reverse, _ = derivatives
    assert values["welfare_pct"][0] == pytest.approx(
        dynatax.solve("uk1980", reform(POINT)).welfare_pct
    )
    assert np.isnan(values["welfare_pct"][1])
    assert np.isnan(reverse["change.1"][1])
