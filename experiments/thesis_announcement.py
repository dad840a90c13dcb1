"""Announced against unannounced: the thesis's version, and the whole package delayed."""

from thesis import ECONOMY, headline

import dynatax


def run() -> dict[str, dynatax.Result]:
    overall = dynatax.load_reform("overall")
    delayed = overall.replace(
        changes=[dict(change) | {"start": 1984} for change in overall.changes]
    )
    return {
        "overall": dynatax.solve(ECONOMY, overall),
        "overall_announced": dynatax.solve(ECONOMY, "overall_announced"),
        "all in 1984, announced in 1980": dynatax.solve(ECONOMY, delayed.replace(announced=1980)),
        "all in 1984, unannounced": dynatax.solve(ECONOMY, delayed),
    }


if __name__ == "__main__":
    print(headline(run()).round(3).to_string())
