"""`dynatax run`"""

import dynatax
from dynatax.cli import options as o


def run(
    reform: o.ReformArgument,
    economy: o.EconomyOption = None,
    set: o.SetOption = None,
    horizon: o.HorizonOption = None,
    out: o.OutOption = None,
    no_plots: o.NoPlotsOption = False,
    device: o.DeviceOption = None,
) -> None:
    """Solve a reform and report its path."""
    from dynatax.reports.run_files import print_result
    from dynatax.reports.terminal import working

    o.check_out(out, "run")
    with working("Solving"):
        result = dynatax.solve(
            economy, reform, horizon=horizon, set=o.pairs(set, "--set"), device=device
        )
    print_result(result)
    o.save(result, out, no_plots)
