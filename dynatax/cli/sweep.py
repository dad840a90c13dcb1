"""`dynatax sweep`"""

from typing import Annotated

import typer

import dynatax
from dynatax.cli import options as o

VARY = "A parameter (ies, adjustment_cost.energy), change.N, size.N or size. Repeatable."


def sweep(
    reform: o.ReformArgument,
    vary: Annotated[list[str], typer.Option("--vary", metavar="NAME=LOW:HIGH", help=VARY)],
    method: Annotated[str, typer.Option(help="sobol, grid or stroud.")] = "sobol",
    draws: Annotated[
        int | None, typer.Option(help="Default: 256. Stroud takes two a name.")
    ] = None,
    seed: Annotated[int, typer.Option(help="For the Sobol points.")] = 0,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler.")
    ] = None,
    economy: o.EconomyOption = None,
    set: o.SetOption = None,
    horizon: o.HorizonOption = None,
    out: o.OutOption = None,
    no_plots: o.NoPlotsOption = False,
    device: o.DeviceOption = None,
) -> None:
    """Put error bands on a reform by varying what is uncertain.

    With --out, an interrupted sweep resumes when the same command is given again.
    """
    from dynatax.reports.sweep_files import print_sweep

    result = dynatax.sweep(
        economy, reform, o.ranges(vary, "--vary"), method=method, draws=draws, seed=seed,
        scheduler=scheduler, horizon=horizon, set=o.pairs(set, "--set"), device=device, out=out,
        plots=not no_plots, progress=True,
    )  # fmt: skip
    print_sweep(result)
    o.say_where(out)
