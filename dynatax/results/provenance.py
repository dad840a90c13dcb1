"""The part of summary.json that says what was run, and with what."""

import hashlib
import platform
from pathlib import Path
from typing import Any

import jax
import jaxlib
import numpy as np

from dynatax.accounts.economy import Economy
from dynatax.accounts.economy_files import built_in_economies, economy_files
from dynatax.engine.problem import Plan
from dynatax.policy.reform import Reform
from dynatax.policy.reform_files import reform_table
from dynatax.version import __version__

FORMAT = 1


def reform_as_run(economy: Economy, reform: Reform) -> Reform:
    """With the economy and every setting written in, so that it can be run again as it is."""
    source = economy.source
    if source and source not in built_in_economies():
        source = str(Path(source).resolve())
    return reform.replace(economy=source or None, set=economy.settings)


def provenance(plan: Plan, findings: dict[str, Any]) -> dict[str, Any]:
    economy = plan.economy
    content = "".join(economy_files(economy).values())
    return {
        "format": FORMAT,
        **findings,
        "horizon": plan.horizon,
        "economy": {
            "name": economy.name,
            "base_year": economy.base_year,
            "unit": economy.unit,
            "convention": economy.convention,
            "sha256": hashlib.sha256(content.encode()).hexdigest(),
        },
        "reform": reform_table(reform_as_run(economy, plan.reform)),
        "versions": {
            "dynatax": __version__,
            "python": platform.python_version(),
            "jax": jax.__version__,
            "jaxlib": jaxlib.__version__,
            "numpy": np.__version__,
        },
    }
