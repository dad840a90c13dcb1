"""`dynatax marginal`"""

from typing import Annotated

import typer

import dynatax
from dynatax.cli import options as o


def marginal(
    reform: Annotated[
        str | None, typer.Argument(help="Measure after this reform. Default: at the benchmark.")
    ] = None,
    economy: o.EconomyOption = None,
    set: o.SetOption = None,
    horizon: o.HorizonOption = None,
    out: Annotated[
        str | None, typer.Option(metavar="DIR", help="Write marginal_effects.csv here.")
    ] = None,
    device: o.DeviceOption = None,
) -> None:
    """Show what one more point of each instrument does, and its marginal cost of funds."""
    from dynatax.files.folders import write_folder
    from dynatax.reports.answer_files import print_marginal
    from dynatax.reports.page import table_text

    table = dynatax.marginal_effects(
        economy, reform, horizon=horizon, set=o.pairs(set, "--set"), device=device
    )
    print_marginal(table)
    if out is not None:
        write_folder(
            out, "marginal table", {"marginal_effects.csv": table_text(table.reset_index())}
        )
