"""Write docs/validation.md: each official figure beside ours, with our band."""

import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import qmc
from validation_cases import CASES, solved

import dynatax

HERE = Path(__file__).parent
DRAWS = 32
SWITCHES = (
    {"life_cycle": True},
    {"life_cycle": True, "residence_taxation": True},
    {"wage_stickiness": 0.7},
)
INTRODUCTION = f"""# Validation

`python experiments/validate.py` writes this page. Beside ours it sets each figure in
`experiments/yardsticks.csv`, which a language model transcribed from the sources named. No
parameter was chosen to meet one, except that the rows marked *input* are parameters.

- The band holds 90% of {DRAWS} Sobol draws over the economy's own ranges.
- Costings are static, and are compared as shares of GDP: ours is put into the money of the official
  figure's year. UK GDP after 2022-23 is assumed to grow by 4% a year.
- A costing or rate is *near* within a third, and a one-point costing within a quarter. An effect on
  GDP, investment or capital is near between half and double the published range.
- The lump sum balances the budget. `experiments/validation_cases.py` has each reform.
"""


@cache
def economies(name: str) -> list[dynatax.Economy]:
    """The economy as it is, and then its draws, made as `dynatax sweep` makes them."""
    economy, draws = dynatax.load_economy(name), []
    for point in qmc.Sobol(len(economy.ranges), rng=0).random(DRAWS):
        values = dict(economy.values)
        for (key, (low, high)), share in zip(economy.ranges.items(), point, strict=True):
            inside = (low <= values[key]) & (values[key] <= high)
            values[key] = np.where(inside, low + share * (high - low), values[key])
        draws.append(replace(economy, values=values))
    return [economy, *draws]


def is_near(row: tuple, ours: float) -> bool:
    if row.measure in ("GDP", "investment", "capital"):
        factors = (0.5, 2.0)
    else:
        factors = (0.75, 1.25) if row.reform.startswith("one point") else (2 / 3, 4 / 3)
    ends = np.outer([row.low, row.high], factors)
    return ends.min() <= ours <= ends.max()


def number(value: float) -> str:
    return f"{value:.{2 if abs(value) < 1 else 3}g}".replace("-", "−")


def span(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys(map(number, (low, high))))


def figures() -> dict[int, list[float]]:
    found: dict[int, list[float]] = {number: [] for number in CASES}
    for draw in range(DRAWS + 1):
        for number, case in CASES.items():
            found[number].append(case.figure(economies(case.economy)[draw]))
        solved.cache_clear()
    return found


def with_switches(found: dict[int, list[float]]) -> list[str]:
    """The rows that behaviour decides, with each optional block on."""
    economy, rows = dynatax.load_economy("uk2019"), (13, 14, 16, 17, 18, 19, 20)
    lines = ["| Row | " + " | ".join(map(str, rows)) + " |", "|" + " --- |" * (len(rows) + 1)]
    lines.append("| As above | " + " | ".join(number(found[row][0]) for row in rows) + " |")
    for settings in SWITCHES:
        changed = economy.with_settings(settings)
        cells = [number(CASES[row].figure(changed)) for row in rows]
        lines.append(f"| {', '.join(f'`{n} = {v}`'.lower() for n, v in settings.items())} | "
                     + " | ".join(cells) + " |")  # fmt: skip
    return lines


def page() -> str:
    official = pd.read_csv(HERE / "yardsticks.csv", keep_default_na=False)
    for column in ("reform", "source", "measure"):
        official[column] = official[column].mask(official[column] == "the same").ffill()
    found, notes, sources = figures(), [], list(dict.fromkeys(official.source))
    lines = ["| | Reform | Measure | Published | dynatax | Band | Near |", "|" + " --- |" * 7]
    for index, row in enumerate(official.itertuples(), 1):
        ours = band = near = ""
        if index in CASES:
            central, *draws = found[index]
            ours, band = number(central), span(*np.quantile(draws, [0.05, 0.95]))
            near = "yes" if is_near(row, central) else "**no**"
            notes += [f"- **{index}.** {CASES[index].note}"] * bool(CASES[index].note)
        measure = ", ".join(filter(None, (row.measure, row.unit, row.when)))
        published = f"{span(row.low, row.high)} [{sources.index(row.source) + 1}]"
        cells = (
            index,
            f"{row.country}: {row.reform}",
            measure,
            published,
            ours or "not written",
            band,
            near,
        )
        lines.append("| " + " | ".join(map(str, cells)) + " |")
    cited = [f"{n}. {source}" for n, source in enumerate(sources, 1)]
    parts = [INTRODUCTION.strip(), lines, "## Reasons for the gaps", notes]
    parts += ["## With generations, jobs and residence", with_switches(found), "## Sources", cited]
    return "\n\n".join(p if isinstance(p, str) else "\n".join(p) for p in parts) + "\n"


if __name__ == "__main__":
    warnings.simplefilter("ignore", dynatax.DynataxWarning)
    (HERE.parent / "docs" / "validation.md").write_text(page(), encoding="utf-8")
