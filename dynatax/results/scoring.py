"""What a reform costs: with behaviour held at the benchmark, and with it free."""

import numpy as np
import pandas as pd

from dynatax.engine.problem import SCORING_YEARS
from dynatax.engine.timeline import rows_of
from dynatax.engine.transition import BASE_YEAR
from dynatax.model import taxes
from dynatax.results.solved import Solved

WINDFALL = "windfall"


def revenue_table(solved: Solved) -> pd.DataFrame:
    """Changes from the baseline by year and tax, in current money.

    `static` and `dynamic` are at the reform's own rates; `closure` is what the closure's rate adds.
    """
    par, bases = solved.par, solved.detail.bases
    benchmark = rows_of(bases, BASE_YEAR)
    before = taxes.revenue(benchmark, par.policy, par)
    # Tax pools build up under the new rules even if firms invest just as before.
    unmoved, rows = benchmark, []
    for row, year in enumerate(solved.calendar):
        statutory, actual = rows_of(solved.statutory, row), rows_of(bases, row)
        static = taxes.revenue(unmoved, statutory, par)
        dynamic = taxes.revenue(actual, statutory, par)
        for tax, base in before.items():
            collected = solved.record.totals[f"revenue_{tax}"][row]
            amounts = (base, static[tax] - base, dynamic[tax] - base, collected - dynamic[tax])
            rows.append((year, tax, *(par.trend**row * amount for amount in amounts)))
        pool = taxes.next_pool(unmoved.investment, unmoved.pool, statutory, par)
        unmoved = unmoved._replace(pool=pool)
    table = pd.DataFrame(rows, columns=["year", "tax", "baseline", "static", "dynamic", "closure"])
    table["self_financing"] = self_financing(table.static, table.dynamic, table.baseline)
    return table


def self_financing(static: pd.Series, dynamic: pd.Series, baseline: pd.Series) -> pd.Series:
    """The share of the static cost that behaviour makes up. There is none without a cost."""
    return 1 - dynamic / static.where(static.abs() > 1e-9 * np.maximum(baseline.abs(), 1))


def ten_year_score(table: pd.DataFrame, first_year: int) -> pd.DataFrame:
    """Totals by tax, with a row `total` that leaves out the one-off tax on windfalls."""
    window = table[table.year.between(first_year, first_year + SCORING_YEARS - 1)]
    score = window.groupby("tax", sort=False)[["baseline", "static", "dynamic", "closure"]].sum()
    recurring = score.drop(WINDFALL)
    score = pd.concat([recurring, recurring.sum().to_frame("total").T, score.loc[[WINDFALL]]])
    score["self_financing"] = self_financing(score.static, score.dynamic, score.baseline)
    return score.rename_axis("tax")
