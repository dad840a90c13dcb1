"""The corporate rate from 19% to 25% in 2021: announced in 2019, against sprung in 2021."""

import pandas as pd

import dynatax

YEARS = [2019, 2020, 2021, 2022, 2029, 2049]

economy = dynatax.load_economy("uk2019")
announced = dynatax.load_reform("uk2019_corporate_rise")
results = {
    "announced": dynatax.solve(economy, announced),
    "surprise": dynatax.solve(economy, announced.replace(announced=2021)),
}
totals = pd.concat({name: result.paths for name, result in results.items()}, names=["news"])
totals = totals.query("sector == 'total' and year in @YEARS").reset_index()
changes = totals.pivot(index=["variable", "news"], columns="year", values="change_pct")
print("Change from the baseline, %")
print(changes.loc[["investment", "firm_value", "gdp", "revenue_corporate"]].round(2).to_string())
for name, result in results.items():
    print(f"Welfare, {name}: {result.summary['welfare_pct']:+.3f}% of consumption")
