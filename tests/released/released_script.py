"""A user's script against release 0.1.0. It calls every public function.

`figures.json` holds what that release gave. Neither may be edited, nor the folders beside them.
"""

import json
import tempfile
import warnings
from pathlib import Path

import dynatax

HERE = Path(__file__).parent
EXAMPLE = HERE.parents[1] / "docs" / "example"


def cells(table, *keys):
    rows = table.set_index(list(keys)) if keys else table
    numbers = rows.select_dtypes("number").stack().dropna()
    return {"/".join(map(str, key)): float(value) for key, value in numbers.items()}


def of_result(result):
    first = result.first_year
    paths = result.paths[result.paths.sector.isin(["total", result.economy.sectors[1]])]
    incidence = result.incidence
    return {
        "paths": cells(
            paths[paths.year.isin([first, first + 6])].drop(columns=["baseline", "change_pct"]),
            "year", "variable", "sector",
        ),
        "long_run": cells(result.long_run.query("sector == 'total'"), "variable"),
        "score": cells(result.score),
        "rates": cells(result.effective_tax_rates.iloc[1::6], "case", "sector"),
        "contributions": cells(result.contributions),
        "incidence": incidence["gains"] | incidence["windfall"],
        "summary": {k: result.summary[k] for k in ("welfare_pct", "welfare_value", "revenue_10y")},
    }  # fmt: skip


def uk2019():
    reform = dynatax.Reform(
        closure="vat_rate",
        announced=2019,
        debt=dynatax.Debt(borrow_until=2022, speed=0.2),
        changes=[
            dynatax.Change(instrument="corporate_rate", to=0.25, start=2021),
            dynatax.Change(instrument="first_year_allowance", to=1, assets="machinery", end=2022),
            dynatax.Change(instrument="personal_rate", add=-0.01, start=2024, announced=2023),
        ],
    )
    result = dynatax.solve(dynatax.load_economy(HERE / "uk2019"), reform)
    return of_result(result) | {
        "groups": cells(result.groups, "group"),
        "group_paths": cells(result.group_paths.query("year == 2025"), "group"),
        "gini": result.summary["gini"],
    }


def calibrated():
    with tempfile.TemporaryDirectory() as folder:
        dynatax.save_economy(dynatax.load_economy(HERE / "calibrated"), folder)
        return of_result(dynatax.solve(folder, dynatax.load_reform(EXAMPLE / "cut.toml")))


def imported():
    layout, mapping = EXAMPLE / "layout.toml", EXAMPLE / "mapping.csv"
    economy = dynatax.calibrate(EXAMPLE / "table_2021.csv", layout=layout, sectors=mapping)
    names = ("gross_output", "compensation", "imports", "exports", "household", "investment")
    return {"accounts": {name: float(economy.values[name].sum()) for name in names}}


def saved_run():
    return of_result(dynatax.solve(None, HERE / "result" / "reform.toml"))


def compared():
    return {"table": cells(dynatax.compare(None, ["overall_announced"], unannounced=True).table)}


def swept():
    vary = {"ies": (0.4, 1.2), "change.1": (0.3, 0.45)}
    found = dynatax.sweep("uk1980", "corporate_cut", vary, draws=16, seed=2)
    return {"headline": cells(found.headline), "tornado": cells(found.tornado, "result", "varied")}


def searched():
    bound = ["revenue_10y>=-20000"]
    best = dynatax.optimize("uk1980", "none", {"corporate_rate": (0.2, 0.6)}, subject_to=bound)
    fitted = dynatax.fit("uk1980", "corporate_cut", {"ies": (0.2, 2)}, {"investment@1980": 3.0})
    return {"best": best.values, "fitted": fitted.values}


def marginal():
    return {"table": cells(dynatax.marginal_effects("uk1980").iloc[:, :6])}


def differentiable():
    model = dynatax.differentiable("uk1980", "corporate_cut", ["welfare_pct", "investment@1980"])
    return {"values": {name: float(x) for name, x in model({"change.1": 0.4}).items()}}


PARTS = (
    uk2019,
    calibrated,
    imported,
    saved_run,
    compared,
    swept,
    searched,
    marginal,
    differentiable,
)

if __name__ == "__main__":
    warnings.simplefilter("ignore", dynatax.DynataxWarning)
    print(json.dumps({part.__name__: part() for part in PARTS}, indent=0))
