"""`dynatax compare`"""

from typing import Annotated

import typer

import dynatax
from dynatax.cli import options as o


def compare(
    reforms: Annotated[list[str], typer.Argument(help="TOML files, or built-in reforms' names.")],
    unannounced: Annotated[
        bool,
        typer.Option("--unannounced", help="Add each reform again, with every change a surprise."),
    ] = False,
    economy: o.EconomyOption = None,
    set: o.SetOption = None,
    horizon: o.HorizonOption = None,
    out: o.OutOption = None,
    no_plots: o.NoPlotsOption = False,
    device: o.DeviceOption = None,
) -> None:
    """Show reforms side by side."""
    o.check_out(out, "comparison")
    comparison = dynatax.compare(
        economy,
        reforms,
        unannounced=unannounced,
        horizon=horizon,
        set=o.pairs(set, "--set"),
        device=device,
    )
    comparison.print()
    o.save(comparison, out, no_plots)
