"""Names that share entries, such as adjustment_cost and adjustment_cost.energy."""

from collections.abc import Mapping

import numpy as np

from dynatax.errors import InputError


def broadest_first(selections: Mapping[str, tuple[object, np.ndarray]]) -> list[str]:
    """The order in which to apply names, so that a narrow one wins wherever it was written.

    Each name maps to what it sets, and a mask of the entries.
    """
    names = sorted(selections, key=lambda name: -selections[name][1].sum())
    for place, name in enumerate(names):
        what, mask = selections[name]
        later = [other for other in names[place + 1 :] if selections[other][0] == what]
        for other in later:
            if np.array_equal(selections[other][1], mask):
                raise InputError(f"{name} and {other} name the same thing twice. Keep one.")
    return names
