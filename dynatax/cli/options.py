"""The options that the commands share, and how their text is read."""

from pathlib import Path
from typing import Annotated, Any

import typer

from dynatax.errors import InputError, plain_name

ReformArgument = Annotated[str, typer.Argument(help="A TOML file, or a built-in reform's name.")]
EconomyOption = Annotated[
    str | None,
    typer.Option(
        "--economy", help="A folder or a built-in's name. Default: the reform's, or uk1980."
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="Set a parameter and recalibrate. Repeatable."
    ),
]
HorizonOption = Annotated[int | None, typer.Option("--horizon", help="Years to solve.")]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write tables, figures and a report here."),
]
NoPlotsOption = Annotated[bool, typer.Option("--no-plots", help="Draw no figures.")]
DeviceOption = Annotated[
    str | None,
    typer.Option("--device", help="cpu or gpu; cpu:2 for two cores. Default: what JAX finds."),
]


def pairs(texts: list[str] | None, option: str, form: str = "NAME=VALUE") -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts or []:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{option} {text}: write it as {form}.")
        if plain_name(name) in map(plain_name, found):
            raise InputError(f"{option} names {name} twice. Keep one.")
        found[name] = value
    return found


def number(text: str, where: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{where}: {text!r} is no number. Write it like 0.35.") from None


def numbers(texts: list[str] | None, option: str) -> dict[str, float]:
    return {name: number(value, f"{option} {name}") for name, value in pairs(texts, option).items()}


def ranges(texts: list[str] | None, option: str) -> dict[str, tuple[float, float]]:
    found = {}
    for name, value in pairs(texts, option, "NAME=LOW:HIGH").items():
        where = f"{option} {name}={value}"
        if value.count(":") != 1:
            raise InputError(f"{where}: write it as NAME=LOW:HIGH.")
        low, high = value.split(":")
        found[name] = (number(low, where), number(high, where))
    return found


def check_out(out: Path | None, kind: str) -> None:
    """Refuse a folder that cannot take the results before the work, not after it."""
    from dynatax.files.folders import check_folder

    if out is not None:
        check_folder(out, kind, ["paths.csv", "long_run.csv", "summary.json", "report.html"])


def save(result: Any, out: Path | None, no_plots: bool) -> None:
    from dynatax.reports.terminal import working

    if out is not None:
        with working(f"Writing {out}"):
            result.save(out, plots=not no_plots)
    say_where(out)


def say_where(out: Path | None) -> None:
    from dynatax.reports.terminal import say

    if out is None:
        say("Add --out DIR for tables, figures and a report.", "dim")
    else:
        say(f"Wrote {out / 'report.html'} and the files beside it.")
