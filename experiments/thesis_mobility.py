"""The whole package as capital becomes more mobile between countries."""

from thesis import ECONOMY, headline

import dynatax


def run() -> dict[str, dynatax.Result]:
    names = ["overall", "overall_mobile_low", "overall_mobile", "overall_mobile_high"]
    return {name: dynatax.solve(ECONOMY, name) for name in names}


if __name__ == "__main__":
    print(headline(run()).round(3).to_string())
