"""The thesis's tax experiments, each on its own, under the thesis's own conventions."""

import pandas as pd

import dynatax

EXPERIMENTS = [
    "personal_cut",
    "personal_cut_vat_rise",
    "corporate_cut",
    "allowances_cut",
    "corporate_1984",
    "overall",
]
ECONOMY = dynatax.load_economy("uk1980").with_settings({"convention": "kenc1992"})


def headline(results: dict[str, dynatax.Result]) -> pd.DataFrame:
    """Investment in years 1 and 5 and in the long run, and welfare, all in percent."""
    rows = {
        name: {
            "investment 1980": result.change_pct("investment", 1980),
            "investment 1984": result.change_pct("investment", 1984),
            "investment long run": result.change_pct("investment"),
            "firm value 1980": result.change_pct("firm_value", 1980),
            "welfare": result.welfare_pct,
        }
        for name, result in results.items()
    }
    return pd.DataFrame(rows).T


def run() -> dict[str, dynatax.Result]:
    return {name: dynatax.solve(ECONOMY, name) for name in EXPERIMENTS}


if __name__ == "__main__":
    print(headline(run()).round(3).to_string())
