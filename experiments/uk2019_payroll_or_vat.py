"""£10bn a year for benefits, from employers' payroll tax or from VAT."""

import pandas as pd

import dynatax

YEARS = [2019, 2024, 2029, 2049]

economy = dynatax.load_economy("uk2019")
results = {
    tax: dynatax.solve(economy, dynatax.load_reform(f"uk2019_{tax}_rise"))
    for tax in ("payroll", "vat")
}
totals = pd.concat({tax: result.paths for tax, result in results.items()}, names=["tax"])
totals = totals.query("sector == 'total' and year in @YEARS").reset_index()
by_year = totals.pivot(index=["variable", "tax"], columns="year")
print("Points added to the tax")
print((100 * by_year["reform"].loc["closure"]).round(2).to_string())
print("Change from the baseline, %")
shown = ["wage", "consumer_prices", "employment", "gdp"]
print(by_year["change_pct"].loc[shown].round(2).to_string())
for tax, result in results.items():
    print(f"Welfare, {tax}: {result.summary['welfare_pct']:+.3f}% of consumption")
