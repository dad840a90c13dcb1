"""A reform on top of another that is already expected."""

import warnings
from pathlib import Path

from dynatax.errors import DynataxWarning, InputError
from dynatax.model.government import LUMP_SUM
from dynatax.reforms.reform import Reform
from dynatax.reforms.reform_files import load_reform


def chain_of(reform: Reform) -> list[Reform]:
    """The reform's baselines, the deepest first, and then itself."""
    below = reform.baseline
    if below is None:
        return [reform]
    below = load_reform(below) if isinstance(below, str | Path) else below
    if below.balancing is not None:
        raise InputError(
            f'{below.place}: a baseline cannot have add = "balance". Run it with --out, and name '
            "the reform.toml that is saved."
        )
    return [*chain_of(below), reform.replace(baseline=below)]


def economy_named(chain: list[Reform]) -> str | None:
    named = list(dict.fromkeys(reform.economy for reform in chain if reform.economy))
    if len(named) > 1:
        raise InputError(
            f"{chain[-1].place} and its baseline name different economies, {named[-1]} and "
            f"{named[0]}. Name the same one, or choose one for both with --economy."
        )
    return named[0] if named else None


def flattened(chain: list[Reform], base_year: int) -> Reform:
    """With one baseline, of dated changes alone. Both paths then have one closure and debt rule.

    A change that repeats one of the baseline's is that same measure, and not a second one.
    """
    *below, reform = chain
    if not below:
        return reform
    closures = list(dict.fromkeys(r.closure for r in chain if r.closure != LUMP_SUM))
    if len(closures) > 1:
        warnings.warn(
            f"{reform.place}: its baseline is paid for by {closures[-1]} too, and not by "
            f"{closures[0]}, so that the difference is the reform's alone.",
            DynataxWarning,
            stacklevel=2,
        )
    expected: list = []
    for lower in below:
        expected += [change for change in _dated(lower, base_year) if change not in expected]
    dated = zip(reform.changes, _dated(reform, base_year), strict=True)
    return reform.replace(
        baseline=Reform(name=below[-1].name, changes=tuple(expected), file=below[-1].file),
        changes=[change for change, its_twin in dated if its_twin not in expected],
        announced=announcement(reform, base_year),
        closure=closures[-1] if closures else LUMP_SUM,
        debt=next((r.debt for r in reversed(chain) if r.debt), None),
    )


def announcement(reform: Reform, base_year: int) -> int:
    starts = [base_year if change.start is None else change.start for change in reform.changes]
    return min(starts, default=base_year) if reform.announced is None else reform.announced


def _dated(reform: Reform, base_year: int) -> list:
    return [
        change.model_copy(
            update={
                "start": change.start or base_year,
                "announced": change.announced or announcement(reform, base_year),
                "label": None,
            }
        )
        for change in reform.changes
    ]
