"""`dynatax.optimize`"""

from collections.abc import Mapping, Sequence

import numpy as np

from dynatax.api.inputs import (
    EconomyLike,
    Ranges,
    ReformLike,
    Settings,
    plan_with_knobs,
    range_of,
    resolve,
)
from dynatax.api.solve import solve
from dynatax.errors import InputError, NoEquilibrium
from dynatax.inverse.answers import Answer, choices_table, goals_table, search_notes
from dynatax.inverse.evaluator import Evaluator
from dynatax.inverse.goals import read_choice, read_constraint
from dynatax.inverse.measures import find_measure
from dynatax.inverse.search import Limit, Search
from dynatax.policy.schedule import Schedule


def optimize(
    economy: EconomyLike,
    reform: ReformLike,
    choose: Ranges,
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    subject_to: Sequence[str] = (),
    weights: Mapping[str, float] | None = None,
    horizon: int | None = None,
    set: Settings = None,
    device: str | None = None,
) -> Answer:
    """The rates, within bounds, that maximise welfare or another result.

    `choose` maps "corporate_rate", "first_year_allowance.machinery" or "vat_rate@1984-1990" to
    (low, high). The reform gives the closure and any fixed changes. Raises `NoEquilibrium` if the
    constraints, such as "revenue_10y>=0", cannot be met.
    """
    if not choose:
        raise InputError("Choose something, as in --choose corporate_rate=0:0.6.")
    if sum(map(bool, (maximize, minimize, weights))) > 1:
        raise InputError("Give one of maximize, minimize and weights: each sets the objective.")
    resolved, fixed = resolve(economy, reform, set)
    schedule = Schedule.of(resolved, fixed)
    ranges = {name: range_of(name, ends) for name, ends in choose.items()}
    chosen = {name: read_choice(name, *ends, schedule) for name, ends in ranges.items()}
    # Later changes override earlier ones, so a rate for some years goes after one for ever.
    chosen = dict(sorted(chosen.items(), key=lambda item: (item[1].end is not None, item[1].start)))
    template = fixed.replace(changes=[*fixed.changes, *chosen.values()])
    amounts = [f"change.{len(fixed.changes) + number}" for number in range(1, len(chosen) + 1)]
    plan, knobs = plan_with_knobs(resolved, template, horizon, amounts)

    goal = minimize or maximize or ("group_welfare" if weights else "welfare_pct")
    constraints = [
        read_constraint(text)
        for text in ([subject_to] if isinstance(subject_to, str) else subject_to)
    ]
    measures = {
        name: find_measure(plan, name, weights)
        for name in (goal, *(c.measure for c in constraints))
    }
    limits = [
        Limit(
            list(measures).index(c.measure),
            -1 if c.relation == "<=" else 1,
            c.bound,
            c.relation == "=",
        )
        for c in constraints
    ]
    slope = np.eye(len(measures))[0] * (1 if minimize else -1)
    entries = [
        (name, (change.start or 0) + offset if change.path else None, rate)
        for name, change in chosen.items()
        for offset, rate in enumerate(np.atleast_1d(change.amount))
    ]
    low, high = np.array([ranges[name] for name, _, _ in entries]).T
    evaluate = Evaluator(plan, knobs, measures, device)
    search = Search(evaluate, low, high, lambda values: (slope @ values, slope), limits)
    found = search.run(np.array([rate for _, _, rate in entries]))
    if not found.met.all():
        closest = "; ".join(
            f"{c.text}, where the closest found is {found.values[limit.measure]:.6g}"
            for c, limit, met in zip(constraints, limits, found.met, strict=True)
            if not met
        )
        raise NoEquilibrium(
            f"The constraints cannot be met within the bounds: {closest}. "
            "Relax one, or widen the bounds."
        )

    changes = [
        dict(change) | {change.operation: rates.tolist()}
        for change, rates in zip(chosen.values(), evaluate.settings.unpack(found.x), strict=True)
    ]
    best = fixed.replace(name=f"{fixed.name}, optimised", changes=[*fixed.changes, *changes])
    goals = [(goal, "min" if minimize else "max", None, found.values[0], "")] + [
        (c.measure, c.relation, c.bound, found.values[limit.measure], "binds" if binds else "slack")
        for c, limit, binds in zip(constraints, limits, found.binding, strict=True)
    ]
    return Answer(
        solve(economy, best, horizon=horizon, set=set, device=device),
        choices_table(
            [
                (name, year, x, *ranges[name])
                for (name, year, _), x in zip(entries, found.x, strict=True)
            ]
        ),
        goals_table(goals),
        search_notes(search.failures, found.settled),
    )
