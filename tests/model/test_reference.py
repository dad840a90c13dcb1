"""Against a separate implementation of the equations, and against the thesis's tables."""

import numpy as np
import pandas as pd
import pytest
from support import ROOT

import dynatax

REFERENCE = pd.read_csv(ROOT / "calibration/uk1980/reference.csv")
PUBLISHED = pd.read_csv(ROOT / "calibration/uk1980/published.csv").query("misprint.isna()")
KENC = {"convention": "kenc1992"}


def value_for(result, row):
    year = None if row.period == "long_run" else 1979 + int(row.period)
    return result.value(row.variable, year, row.sector)


@pytest.mark.parametrize("convention", ["exact", "kenc1992"])
@pytest.mark.parametrize("experiment", ["corporate_cut", "overall"])
def test_every_reference_figure(convention, experiment):
    result = dynatax.solve("uk1980", experiment, set={"convention": convention})
    rows = REFERENCE.query("convention == @convention and experiment == @experiment")
    computed = pd.DataFrame([value_for(result, row) for row in rows.itertuples()])
    assert len(rows) == 176
    np.testing.assert_allclose(computed.change_pct, rows.change_pct, rtol=0, atol=0.002)
    np.testing.assert_allclose(computed.baseline, rows.baseline, rtol=1e-6)


def test_the_headline(overall):
    assert round(overall.change_pct("investment", 1980), 2) == 5.93
    assert round(overall.change_pct("investment"), 2) == 9.64


@pytest.mark.parametrize(
    "experiment", ["personal_cut", "corporate_cut", "allowances_cut", "overall"]
)
def test_the_thesis(experiment):
    result = dynatax.solve("uk1980", experiment, set=KENC)
    required = 100 * result.effective_tax_rates.set_index(["case", "sector"]).required_return
    checked = 0
    for row in PUBLISHED[PUBLISHED.experiment.isin([experiment, "baseline"])].itertuples():
        if row.variable == "required_return":
            case = "baseline" if row.experiment == "baseline" else "reform"
            computed, tolerance = required[case, row.sector], 0.02
        elif row.variable == "interest_rate":
            computed, tolerance = 100 * value_for(result, row).reform, 0.05
        elif row.variable in ("investment", "firm_value"):
            computed = value_for(result, row).change_pct
            tolerance = 1.1 if row.sector == "total" else 2.6
        elif row.variable in ("debt_equity", "cost_of_capital") and row.period == "long_run":
            computed, tolerance = value_for(result, row).change_pct, 0.02
        else:
            continue
        assert computed == pytest.approx(row.published, abs=tolerance), row
        checked += 1
    assert checked > 50


def test_announcing_moves_year_one_and_not_the_long_run():
    announced, at_once = (
        dynatax.solve("uk1980", name, set=KENC) for name in ("overall_announced", "overall")
    )
    assert announced.change_pct("investment", 1980) == pytest.approx(9.174, abs=0.5)
    np.testing.assert_allclose(announced.long_run.reform, at_once.long_run.reform, rtol=1e-9)
