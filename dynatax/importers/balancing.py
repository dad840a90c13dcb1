"""Making a rounded table add up, while output and value added stay as published."""

from collections.abc import Sequence

import numpy as np

from dynatax.arrays import choose, ratio
from dynatax.errors import InputError
from dynatax.importers.flows import HOUSEHOLD, INVENTORIES, Flows, Log, amount

MAX_ACCOUNT_GAP = 0.05  # of the account's own size
NEGLIGIBLE_GAP = 0.01  # of the average account: rounding can be most of a tiny one
MAX_TOTAL_GAP = 0.02
ROUNDING = 1e-4  # changes below this share of output are noted, not listed as adjustments
_ROUNDS = 2000


def rounding_gap(cells: np.ndarray) -> float:
    """How far an account can be out just because its cells were printed as whole numbers."""
    return float(np.sqrt(len(cells))) if (cells == cells.round()).all() else 0.0


def refuse_imbalance(
    names: Sequence[str], receipts: np.ndarray, payments: np.ndarray, rounding: float, where: str
) -> None:
    """Refuse gaps too large to be rounding: they mean a wrong cell, or a misread table."""
    gaps = np.abs(receipts - payments)
    sizes = np.maximum(np.abs(receipts), np.abs(payments))
    large = (gaps > MAX_ACCOUNT_GAP * sizes) & (gaps > max(rounding, NEGLIGIBLE_GAP * sizes.mean()))
    if not large.any() and gaps.sum() <= MAX_TOTAL_GAP * sizes.sum():
        return
    worst = [index for index in np.lexsort((-gaps, ~large))[:3] if gaps[index] >= gaps.max() / 100]
    listed = "; ".join(
        f"{names[i]} ({amount(receipts[i])} against {amount(payments[i])})" for i in worst
    )
    raise InputError(
        f"{where} is too far out of balance to be rounded. The worst accounts are: {listed}. "
        "Look for a wrong or missing cell in them, or a total that is counted as a flow."
    )


def gras(matrix: np.ndarray, row_totals: np.ndarray, column_totals: np.ndarray) -> np.ndarray:
    """Scale rows and columns to their totals, keeping every cell's sign.

    Positive cells become r a s and negative ones a / (r s), which is the generalised RAS method.
    With no negative cells it is plain RAS. A line that cannot reach its total is left as it is.
    """
    positive, negative = np.maximum(matrix, 0), np.maximum(-matrix, 0)
    tolerance = 1e-14 * np.abs(matrix).sum()
    for _ in range(_ROUNDS):
        before = positive - negative
        for axis, totals in ((0, column_totals), (1, row_totals)):
            scale = np.expand_dims(_scale(positive.sum(axis), negative.sum(axis), totals), axis)
            positive, negative = positive * scale, negative / scale
        if np.abs(positive - negative - before).sum() <= tolerance:
            break
    return positive - negative


def _scale(positive: np.ndarray, negative: np.ndarray, total: np.ndarray) -> np.ndarray:
    """The root of positive x - negative / x = total, in the form that does not cancel."""
    root = np.sqrt(total**2 + 4 * positive * negative)
    scale = choose(total > 0, ratio(total + root, 2 * positive), ratio(2 * negative, root - total))
    return np.where(scale > 1e-6, scale, 1.0)


def balance(flows: Flows, where: str, log: Log) -> None:
    """Make each product's uses equal its supply, and each industry's costs its output."""
    refuse_imbalance(
        [
            f"{side} of {code}"
            for side in ("uses and supply", "costs and output")
            for code in flows.codes
        ],
        np.concatenate([flows.uses.sum(1), flows.costs]),
        np.concatenate([flows.supply, flows.output]),
        flows.rounding,
        where,
    )
    published = flows.uses
    inputs = flows.intermediate.sum(0)
    wanted = inputs + flows.output - flows.costs
    inputs = np.where(inputs * wanted > 0, wanted, inputs)
    final = published[:, HOUSEHOLD:].sum(0)
    final += (flows.supply.sum() - inputs.sum() - final.sum()) * ratio(abs(final), abs(final).sum())
    flows.uses = gras(published, flows.supply, np.concatenate([inputs, final]))
    # Scaling cannot fill an empty row or column, so what is left goes to these two residuals.
    flows.uses[:, INVENTORIES] += flows.supply - flows.uses.sum(1)
    surplus_change = flows.output - flows.costs
    flows.surplus = flows.surplus + surplus_change
    _record(flows, published, surplus_change, log)


def _record(flows: Flows, published: np.ndarray, surplus_change: np.ndarray, log: Log) -> None:
    changes = np.abs(flows.uses - published)
    share = (changes.sum() + np.abs(surplus_change).sum()) / flows.output.sum()
    if share < 1e-12:
        log.notes.append("The table balances as published.")
        return
    row = int(np.argmax(changes.sum(1)))
    method = "generalised RAS, as it has negative cells" if (published < 0).any() else "RAS"
    text = (
        f"The table was balanced by {method}. Cells moved by {100 * share:.2g}% of output in all, "
        f"most in the row of {flows.codes[row]} ({amount(changes[row].sum())})."
    )
    if np.abs(surplus_change).sum() > 1e-9 * flows.output.sum():
        text += f" Surplus took up {amount(surplus_change.sum())} that scaling could not place."
    (log.notes if share < ROUNDING else log.adjustments).append(text)
