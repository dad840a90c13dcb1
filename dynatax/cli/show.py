"""`dynatax show`"""

from typing import Annotated

import typer


def show(
    name: Annotated[
        str | None,
        typer.Argument(help="economies, reforms, instruments, parameters; or one of any of them."),
    ] = None,
) -> None:
    """List the built-in economies and reforms, the instruments and the parameters."""
    from dynatax.reports.catalogue import print_entry, print_overview

    if name is None:
        print_overview()
    else:
        print_entry(name)
