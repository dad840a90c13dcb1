"""Find the row of a household table that only sums up the others."""

import re
import warnings

import numpy as np

from dynatax.errors import DynataxWarning, InputError, plain_name
from dynatax.files.tables import Table

ROUNDING = 0.01
_GROUPS = "households|groups|deciles|quintiles|quartiles|percentiles|incomes|families|persons"
_SURE = re.compile(
    rf"(grand_|sub_?)?totals?(_\W*all\W*)?|sum|average|mean|overall|all|(all|total)_({_GROUPS})"
)
_SUSPECT = re.compile(r"(?<![a-z])((sub)?totals?|all|sum|average|mean|overall)(?![a-z])")


def refuse_total_rows(table: Table, weight: np.ndarray | None, amounts: np.ndarray) -> None:
    """`amounts` has a row a group. Figures alone settle it only where chance hardly could."""
    count = len(table.labels)
    if count < 2:
        return
    heads = np.ones(count) if weight is None else weight
    rest = np.maximum(heads.sum() - heads, 1e-300)
    means = (heads @ amounts - heads[:, None] * amounts) / rest[:, None]
    is_mean = np.asarray(_near(amounts, means).all(1))
    is_sum = np.asarray(_near(amounts, amounts.sum(0) - amounts).all(1))
    holds_all = _near(heads, rest) & (weight is not None)
    alike = _near(amounts, amounts[0]).all()
    adds_up = (is_sum | (is_mean & holds_all)) & (count > 2) & ~alike
    for row, label in enumerate(table.labels):
        name = plain_name(label.strip(":*"))
        agrees = is_mean[row] or is_sum[row] or holds_all[row]
        by_name = _SURE.fullmatch(name) or (agrees and _SUSPECT.search(name))
        if by_name or (adds_up[row] and count > 3):
            raise InputError(
                f"{table.cell('group', row)}: {label} would count every household twice, as it "
                "sums up the other rows. Remove it, or if it is a group, rename or split it."
            )
        if adds_up[row]:
            warnings.warn(
                f"{table.cell('group', row)}: {label} equals the other two rows together. If it "
                "is their total, remove it.",
                DynataxWarning,
                stacklevel=2,
            )


def _near(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return abs(one - other) <= ROUNDING * np.maximum(abs(one), abs(other))
