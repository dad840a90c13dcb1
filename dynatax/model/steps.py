"""Run steps in order, handing each only the names in its signature.

For an unknown x, `last_x` and `next_x` are its neighbours. `base_x` is the base year's value of an
unknown, an instrument or a rate, and `next_x` also serves for next year's instruments and rates.
"""

import inspect
from collections.abc import Iterable
from functools import cache
from typing import TypeVar

from dynatax.model.declarations import Named, Step

S = TypeVar("S", bound=Step)


@cache
def reads(step: Step) -> tuple[str, ...]:
    return tuple(inspect.signature(step).parameters)


def run(steps: Iterable[Step], known: Named) -> Named:
    """Add each step's results to `known`, and return those that were added.

    A result that is a dict, such as `equations` or `yields`, is a ledger that steps add lines to.
    An argument with a default is one that only an optional block supplies.
    """
    found: Named = {}
    for step in steps:
        for name, value in step(**{n: known[n] for n in reads(step) if n in known}).items():
            is_ledger = isinstance(value, dict)
            known[name] = found[name] = known.get(name, {}) | value if is_ledger else value
    return found


def prefixed(prefix: str, named: Named) -> Named:
    return {prefix + name: value for name, value in named.items()}


def assessed(step: S) -> S:
    """Marks a step that applies the law to tax bases, so that scoring can run it on others.

    Scoring passes many years at once, on the last axis but one. So such a step, like those in
    `RATES`, works entry by entry, and sums only over the first axis or with `keepdims`.
    """
    step.is_assessed = True  # type: ignore[attr-defined]
    return step
