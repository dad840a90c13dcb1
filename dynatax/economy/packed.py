"""Many built-in economies in one file, a line of JSON each."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from dynatax.economy.economy import Economy

FILE = Path(__file__).parents[1] / "data" / "economies" / "oecd2015.jsonl"
DIGITS = 9
_TEXTS = ("name", "description", "base_year", "unit")
_LISTS = ("sectors", "goods", "good_sectors", "estimated")


@cache
def packed() -> dict[str, str]:
    lines = FILE.read_text(encoding="utf-8").splitlines() if FILE.exists() else []
    return {line.split('"', 4)[3]: line for line in lines}


def unpack(name: str) -> Economy:
    entry = json.loads(packed()[name])
    fields: dict[str, Any] = {key: entry[key] for key in (*_TEXTS, "values")}
    fields |= {key: tuple(entry[key]) for key in _LISTS}
    return Economy(
        **fields,
        intermediate=np.array(entry["intermediate"]),
        ranges={key: tuple(ends) for key, ends in entry["ranges"].items()},
        source=name,
    )


def report_of(name: str) -> str:
    return str(json.loads(packed()[name])["report"])


def pack(economy: Economy, report: str) -> str:
    """One line. The name comes first, so that a line can be found without being parsed."""

    def short(array: np.ndarray) -> object:
        rounded = np.vectorize(lambda x: float(f"{x:.{DIGITS}g}"))(array)
        return float(rounded.flat[0]) if (rounded == rounded.flat[0]).all() else rounded.tolist()

    values = {name: short(x) for name, x in economy.values.items() if name in economy.in_use}
    entry = {key: getattr(economy, key) for key in (*_TEXTS, *_LISTS, "ranges")}
    entry |= {"intermediate": short(economy.intermediate), "values": values, "report": report}
    return json.dumps(entry, separators=(",", ":"), ensure_ascii=False)
