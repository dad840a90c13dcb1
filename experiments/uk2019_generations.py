"""Who pays, by year of birth: VAT in place of payroll tax, and a tax cut on borrowed money."""

import pandas as pd

import dynatax
from dynatax import Change, Reform

REFORMS = {
    "VAT for payroll tax": Reform(
        changes=[Change(instrument="payroll_rate", add=-0.02)], closure="vat_rate"
    ),
    "borrowed cut": Reform(
        changes=[Change(instrument="earnings_rate", add=-0.02, end=2028)],
        closure="earnings_rate",
        debt={"borrow_until": 2028, "speed": 0.03},
    ),
}

economy = dynatax.load_economy("uk2019").with_settings({"life_cycle": True})
results = {name: dynatax.solve(economy, reform) for name, reform in REFORMS.items()}
gains = pd.DataFrame({name: r.generations.set_index("age").gain_pct for name, r in results.items()})
print("Gain by age in 2019, % of remaining spending")
print(gains.loc[[80, 65, 50, 35, 20, 0, -20]].round(2).to_string())
