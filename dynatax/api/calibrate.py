"""An economy from a published input-output table or social accounting matrix."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from dynatax.economy.economy import Economy
from dynatax.economy.economy_files import MAPPING, REPORT, economy_files
from dynatax.errors import DynataxWarning
from dynatax.files.folders import check_folder, write_folder
from dynatax.files.paths import user_path
from dynatax.importers.aggregation import Sectors
from dynatax.importers.build import Build, build_economy
from dynatax.importers.check import Fit, capital_adjustments
from dynatax.importers.flows import Log
from dynatax.importers.report import report_files
from dynatax.importers.sources import read_source

ALWAYS_WRITTEN = ("economy.toml", "sectors.csv", "consumer_goods.csv", REPORT, MAPPING)


def calibrate(
    table: str | Path,
    out: str | Path | None = None,
    *,
    layout: str | Path | None = None,
    value_added: str | Path | None = None,
    capital: str | Path | None = None,
    sectors: Sectors = None,
    set: Mapping[str, Any] | None = None,
    country: str | None = None,
    year: int | None = None,
) -> Economy:
    """Calibrate the model to a table, keeping its national accounts as published.

    Args:
        table: A CSV, xlsx or xls file.
        out: A folder for the economy and its calibration report. Without one nothing is
            written, and any adjustments to the data come as a `DynataxWarning`.
        layout: "ons", "oecd", "ifpri" or a layout file. Default: the built-in one that fits.
        value_added: Wages and production taxes by industry, if the table has no such rows.
        capital: An ONS capital stocks workbook, or a table of sector and capital.
        sectors: A mapping file, a dict from code to sector, or "none" to keep every industry.
            Default: about a dozen industries.
        set: Tax rates and parameters to use in place of the defaults.
        country: A three-letter code, if the file's name does not give it.
        year: The table's year, if neither its name nor its title gives it.
    """
    if out is not None:
        check_folder(out, "economy", ALWAYS_WRITTEN)
    log = Log()
    source = read_source(Path(table), log, layout, _path(value_added), country, year)
    build = build_economy(source, log, sectors, _path(capital), set)
    fit = fit_model(build)
    if out is not None:
        return save_build(build, fit, out)
    if log.adjustments:
        message = f"{source.path.name} was adjusted. {' '.join(log.adjustments)}"
        warnings.warn(message, DynataxWarning, stacklevel=2)
    return build.economy


def fit_model(build: Build) -> Fit:
    """Find the benchmark, and log where it departs from the data."""
    # JAX is imported only now, so that a faulty table is refused at once.
    from dynatax.calibration.national import PREMIUM_RANGE
    from dynatax.engine.base_year import base_year_of

    base = base_year_of(build.economy)
    fit = Fit(
        gdp=float(base.par.base_gdp),
        output=base.by_sector["output"],
        wage_bill=(1 + base.par.base_payroll_tax) * base.par.base_employment,
        capital=base.by_sector["capital"],
        equity_premium=base.par.equity_premium,
        other_investment=float(
            base.par.base_investment_markup * base.par.base_other_investment.sum()
        ),
    )
    build.log.adjustments += capital_adjustments(build, fit, PREMIUM_RANGE)
    return fit


def save_build(build: Build, fit: Fit, out: str | Path) -> Economy:
    economy, groups = build.economy, build.economy.households
    files = economy_files(economy)
    inputs = build.source.files + ([groups.file] if groups else [])
    write_folder(out, "economy", files | report_files(build, fit), inputs)
    written = tuple(user_path(out).resolve() / name for name in files)
    return replace(economy, source=str(out), files=written)


def _path(name: str | Path | None) -> Path | None:
    return None if name is None else Path(name)
