"""Full expensing of machinery: for 2019 to 2021, against for good."""

import pandas as pd

import dynatax

YEARS = [2019, 2020, 2021, 2022, 2029, 2049]

economy = dynatax.load_economy("uk2019")
results = {
    term: dynatax.solve(economy, dynatax.load_reform(f"uk2019_expensing_{term}"))
    for term in ("temporary", "permanent")
}
totals = pd.concat({term: result.paths for term, result in results.items()}, names=["term"])
totals = totals.query("sector == 'total' and year in @YEARS").reset_index()
changes = totals.pivot(index=["variable", "term"], columns="year", values="change_pct")
print("Change from the baseline, %")
print(changes.loc[["investment", "capital", "gdp", "revenue_corporate"]].round(2).to_string())
for term, result in results.items():
    print(f"Welfare, {term}: {result.summary['welfare_pct']:+.3f}% of consumption")
