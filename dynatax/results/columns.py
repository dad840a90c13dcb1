"""Tables as plain columns. They become pandas's only when asked for: it is slow to import."""

from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, Any]  # arrays, all of one length


def frame(columns: Columns, index: str | None = None) -> "pd.DataFrame":
    """A copy, which users are free to change."""
    import pandas as pd

    labels = pd.Index(columns[index], name=index) if index else None
    return pd.DataFrame({name: x for name, x in columns.items() if name != index}, labels)


def stacked(tables: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def picked(columns: Columns, rows: np.ndarray) -> Columns:
    return {name: np.asarray(column)[rows] for name, column in columns.items()}


def records(columns: Columns) -> Iterator[SimpleNamespace]:
    for row in zip(*columns.values(), strict=True):
        yield SimpleNamespace(**dict(zip(columns, row, strict=True)))


def grouped(columns: Columns, by: str) -> dict[str, Columns]:
    labels = np.asarray(columns[by])
    return {label: picked(columns, labels == label) for label in dict.fromkeys(labels.tolist())}
