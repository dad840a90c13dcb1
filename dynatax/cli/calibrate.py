"""`dynatax calibrate`"""

from pathlib import Path
from typing import Annotated

import typer

from dynatax.cli.options import pairs


def _option(metavar: str, help: str, *names: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


def calibrate(
    table: Annotated[
        Path,
        typer.Argument(help="An input-output table or social accounting matrix: CSV, xlsx or xls."),
    ],
    out: Annotated[Path, _option("DIR", "Folder for the economy and its calibration report.")],
    layout: Annotated[
        str | None,
        _option("NAME|FILE", "ons, oecd, ifpri or a layout file. Default: the one that fits."),
    ] = None,
    value_added: Annotated[
        Path | None, _option("FILE", "Wages and production taxes, if the table lacks them.")
    ] = None,
    capital: Annotated[
        Path | None,
        _option("FILE", "Capital stocks: an ONS workbook, or columns sector and capital."),
    ] = None,
    sectors: Annotated[
        str | None,
        _option(
            "FILE",
            "Columns code and sector, or none to keep every industry. Default: about a dozen.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        _option("NAME=VALUE", "A tax rate or parameter, in place of its default.", "--set"),
    ] = None,
    country: Annotated[
        str | None, _option("CODE", "Three letters, if the file's name lacks them.")
    ] = None,
    year: Annotated[
        int | None, _option("N", "The table's year, if its name and title lack it.")
    ] = None,
) -> None:
    """Build an economy from a published table."""
    from dynatax.api.calibrate import ALWAYS_WRITTEN, fit_model, save_build
    from dynatax.economy.economy_files import REPORT
    from dynatax.files.folders import check_folder
    from dynatax.importers.build import build_economy
    from dynatax.importers.flows import Log, some
    from dynatax.importers.report import headline
    from dynatax.importers.sources import read_source

    check_folder(out, "economy", ALWAYS_WRITTEN)
    chosen = pairs(settings, "--set")
    log = Log()
    source = read_source(table, log, layout, value_added, country, year)
    build = build_economy(source, log, sectors, capital, chosen)
    fit = fit_model(build)
    save_build(build, fit, out)
    typer.echo(headline(build, fit))
    for adjustment in log.adjustments:
        typer.echo(f"Adjusted: {adjustment}")
    rates = [name for name in log.defaults if name.endswith(("_rate", "_allowance"))]
    others = [name for name in log.defaults if name not in rates]
    typer.echo(
        f"Defaults, not this country's own: {some(rates + others, 9)}. Replace them with --set."
    )
    typer.echo(f"Wrote {out}; see {out / REPORT}. Next: dynatax run REFORM --economy {out}")
