"""A dynamic general-equilibrium tax model. What is exported here is public; the rest is not."""

from importlib import import_module
from typing import Any

from dynatax.version import __version__

# Names load on first use, so that `dynatax --help` imports neither JAX nor pandas.
_HOMES = {
    "Change": "reforms.reform",
    "Debt": "reforms.reform",
    "DynataxError": "errors",
    "DynataxWarning": "errors",
    "Economy": "economy.economy",
    "InputError": "errors",
    "NoEquilibrium": "errors",
    "Reform": "reforms.reform",
    "Result": "api.results",
    "calibrate": "api.calibrate",
    "compare": "api.compare",
    "differentiable": "api.differentiable",
    "fit": "api.fit",
    "load_economy": "economy.economy_files",
    "load_reform": "reforms.reform_files",
    "load_result": "api.saved",
    "marginal_effects": "api.marginal",
    "optimize": "api.optimize",
    "save_economy": "economy.economy_files",
    "solve": "api.solve",
    "sweep": "api.sweep",
}
__all__ = [*_HOMES, "__version__"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dynatax' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"dynatax.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
