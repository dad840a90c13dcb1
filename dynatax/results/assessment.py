"""What the law would raise from given bases, many years at once, by the model's own steps."""

import numpy as np

from dynatax.arrays import Array
from dynatax.engine.record import BASE_YEAR
from dynatax.model.declarations import Named
from dynatax.model.steps import run
from dynatax.results.solved import Solved


def yields(solved: Solved, years: int) -> tuple[Named, Named]:
    """Each tax at the reform's own rates: on the base year's bases, and on the actual ones."""
    model, bases = solved.plan.model, solved.record.bases
    par: Named = {name: _for_all_years(value) for name, value in solved.par.items()}
    par |= model.sizes
    law = par | model.rates(_by_year(solved.statutory, slice(years)), par)
    unmoved = _by_year(bases, slice(BASE_YEAR, None))
    # Tax pools build up under the new rules even if firms invest just as before.
    added = law["pool_entry"] * unmoved["invested"]
    pools = [unmoved["last_pool"][:, 0]]
    for year in range(years - 1):
        pools.append((law["carried_on"][:, year] * pools[-1] + added[:, year]) / par["trend"])
    unmoved["last_pool"] = np.stack(pools, axis=1)

    def assess(bases: Named) -> Named:
        found = run(model.assessing, law | bases)["yields"]
        return {tax: amounts.sum(-1) + np.zeros(years) for tax, amounts in found.items()}

    return assess(unmoved), assess(_by_year(bases, slice(years)))


def _by_year(rows: Named, years: slice) -> Named:
    """With the years on the last axis but one, where they broadcast with everything."""
    return {
        name: x[years, None] if x.ndim == 1 else np.moveaxis(x[years], 0, -2)
        for name, x in rows.items()
    }


def _for_all_years(value: Array) -> Array:
    return value[:, None] if getattr(value, "ndim", 0) == 2 else value
