"""The calibration report: model against data, every adjustment, and every default."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from dynatax.economy.economy_files import MAPPING, REPORT
from dynatax.importers.build import Build
from dynatax.importers.check import Fit, largest_gap
from dynatax.importers.flows import EXPORTS, amount


def report_files(build: Build, fit: Fit) -> dict[str, str]:
    return {REPORT: _report(build, fit), MAPPING: build.grouping.as_csv(build.source.flows)}


def headline(build: Build, fit: Fit) -> str:
    economy = build.economy
    return (
        f"{build.source.path.name}, {economy.base_year}: {len(economy.sectors)} industries, GDP "
        f"{amount(fit.gdp)} ({economy.unit}). GDP and each industry's output and wage bill are "
        f"within {100 * largest_gap(build, fit):.4f}% of the table."
    )


def _report(build: Build, fit: Fit) -> str:
    log, values = build.log, build.economy.values
    read_as = f"Read with layout {build.source.layout.name}; {MAPPING} lists each product's sector."
    defaults = [(name, _span(values[name]), basis) for name, basis in log.defaults.items()]
    parts = [
        f"# Calibration of {_escaped(build.economy.name)}",
        _escaped(headline(build, fit)),
        "## Model against data",
        _table(("", "data", "model"), _totals(build, fit)),
        _industries(build, fit),
        "## Adjustments",
        _bullets(log.adjustments),
        "## How the sources were read",
        _bullets([read_as, *log.notes]),
        "## Values that were set",
        _bullets([f"{key} = {value}" for key, value in build.settings.items()]),
        "## Defaults used",
        "The table does not hold these, and they are not this country's law. Replace them with "
        "`--set NAME=VALUE`, or edit this folder's files. A parameter that is not listed is off; "
        "`dynatax show parameters` describes them all.",
        _table(("parameter", "value", "basis"), defaults),
    ]
    return "\n\n".join(parts) + "\n"


def _totals(build: Build, fit: Fit) -> list[tuple[str, str, str]]:
    data, values = build.published, build.economy.values
    exports = (1 + values["export_rate"]) * values["exports"].sum()
    data_exports = data.uses[:, EXPORTS].sum() + data.product_taxes[EXPORTS]
    rows = (
        ("GDP", data.gdp, fit.gdp),
        ("Output", data.output.sum(), fit.output.sum()),
        ("Wage bill", data.compensation.sum(), fit.wage_bill.sum()),
        ("Fixed investment", data.investment, values["investment"]),
        ("Of which responds to tax", data.investment, values["investment"] - fit.other_investment),
        ("Trade balance", data_exports - data.imports.sum(), exports - values["imports"].sum()),
        ("Re-exports", data.re_exports.sum(), values["re_exports"].sum()),
    )
    return [(name, amount(published), amount(model)) for name, published, model in rows]


def _industries(build: Build, fit: Fit) -> str:
    columns = {
        "output, data": build.published.output,
        "output, model": fit.output,
        "wages, data": build.published.compensation,
        "wages, model": fit.wage_bill,
        "capital, data": build.economy.values.get("capital"),
        "capital, model": fit.capital,
        "equity premium": fit.equity_premium,
    }
    texts = {name: map(amount, column) for name, column in columns.items() if column is not None}
    return _table(("industry", *texts), zip(build.economy.sectors, *texts.values(), strict=True))


def _span(values: np.ndarray) -> str:
    low, high = amount(values.min()), amount(values.max())
    return low if low == high else f"{low} to {high}"


def _escaped(text: str) -> str:
    """Names from a user's table must not turn into markup."""
    return re.sub(r"([\\`*<>\[\]|&])", r"\\\1", " ".join(text.split()))


def _bullets(lines: Sequence[str]) -> str:
    return "\n".join(f"- {_escaped(line)}" for line in lines) or "None."


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(_escaped, line))} |" for line in lines)
