"""`dynatax.compare`"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dynatax.api.inputs import (
    EconomyLike,
    ReformLike,
    Settings,
    resolve,
    with_baseline,
)
from dynatax.api.solve import solve
from dynatax.api.studies import Comparison
from dynatax.errors import InputError
from dynatax.reforms.reform import Reform
from dynatax.reforms.schedule import Schedule


def compare(
    economy: EconomyLike | Sequence[EconomyLike],
    reforms: ReformLike | Sequence[ReformLike],
    *,
    unannounced: bool = False,
    horizon: int | None = None,
    set: Settings = None,
    baseline: ReformLike | None = None,
    device: str | None = None,
) -> Comparison:
    """Solve several reforms, or one in a list of economies, to be shown side by side.

    With `unannounced`, each is joined by a twin whose changes come as surprises when they start.
    """
    economies: Sequence[Any] = economy if isinstance(economy, list | tuple) else [economy]
    cases = []
    for one in economies or [None]:
        for given in [reforms] if isinstance(reforms, str | Path | Reform) else reforms:
            resolved, reform = resolve(one, with_baseline(given, baseline), set)
            cases.append((one, reform))
            if unannounced:
                cases.append((one, _by_surprise(Schedule.of(resolved, reform))))
    if len(cases) < 2:
        raise InputError("Give two reforms or economies to compare, or one with --unannounced.")
    return Comparison([solve(*case, horizon=horizon, set=set, device=device) for case in cases])


def _by_surprise(schedule: Schedule) -> Reform:
    reform, base = schedule.reform, schedule.economy.base_year
    if all(step.known == step.start for step in schedule.steps):
        raise InputError(
            f"{reform.place}: nothing is announced before it starts, so it is unannounced already. "
            "Give a change a later start, and set announced."
        )
    changes = [
        step.change.model_copy(update={"announced": base + step.start}) for step in schedule.steps
    ]
    return reform.replace(name=f"{reform.name}, unannounced", announced=None, changes=changes)
