"""Layout files, which say what each row and column of a published table holds."""

import re
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from dynatax.errors import InputError, find_name, plain_name
from dynatax.files.grids import Book, Grid
from dynatax.files.paths import user_path
from dynatax.files.text import read_toml
from dynatax.files.versions import check_format
from dynatax.importers.flows import FINAL_USES
from dynatax.importers.isic import Divisions, in_code, in_ranges

FORMAT = 1
BUILT_IN = Path(__file__).parents[1] / "data" / "layouts"
KINDS = ("input_output", "sam")
_HEADER_SEARCH_ROWS = 60
_TEXTS = ("kind", "unit", "country", "sheet", "imports_sheet", "value_added_file")
_TYPES: dict[str, type] = {**dict.fromkeys(_TEXTS, str), "year": int, "isic_in_codes": bool}
# fmt: off
_ROLES = {
    "products": ("columns", "rows", "imported_rows"),
    "columns": (*FINAL_USES, "imports", "ignore"),
    "rows": ("compensation", "surplus", "production_taxes", "value_added", "product_taxes",
             "output", "imports", "tariffs", "imported_inputs", "taxes_abroad", "ignore"),
    "accounts": ("activities", "commodities", "margins", "labour", "capital", "households",
                 "government", "investment", "inventories", "world", "production_taxes",
                 "product_taxes", "tariffs", "export_taxes", "ignore"),
}
_REQUIRED: dict[str, dict[str, tuple[str, ...]]] = {
    "input_output": {"columns": ("household", "investment")},
    "sam": {"accounts": ("activities", "labour", "capital", "households", "investment")},
}
# fmt: on

Roles = dict[str, list[str]]  # the names, with * for any text, that play each role


@dataclass(frozen=True)
class Layout:
    name: str
    kind: str = "input_output"
    unit: str = "money"
    country: str | None = None
    year: int | None = None
    sheet: str | None = None
    imports_sheet: str | None = None
    value_added_file: str | None = None
    isic_in_codes: bool = False
    isic: dict[str, str] = field(default_factory=dict)
    products: Roles = field(default_factory=dict)
    columns: Roles = field(default_factory=dict)
    rows: Roles = field(default_factory=dict)
    accounts: Roles = field(default_factory=dict)

    def divisions(self, code: str) -> Divisions:
        if plain_name(code) in self.isic:
            return in_ranges(self.isic[plain_name(code)])
        return in_code(code) if self.isic_in_codes else frozenset()

    def header_row(self, grid: Grid) -> int | None:
        """The first row that heads both household purchases and investment."""
        if self.kind == "sam":
            wanted = (self.accounts["households"], self.accounts["investment"])
        else:
            wanted = (self.columns["household"], self.columns["investment"])
        for row in range(min(len(grid.rows), _HEADER_SEARCH_ROWS)):
            texts = [grid.text(row, column) for column in range(grid.width)]
            if all(any(matches(text, patterns) for text in texts) for patterns in wanted):
                return row
        return None

    def locate(self, book: Book) -> tuple[Grid, int] | None:
        """The sheet that holds the table, and its header row."""
        named = [s for s in book.sheets if self.sheet and plain_name(s) == plain_name(self.sheet)]
        for sheet in named or (book.visible[:1] if self.sheet else book.visible):
            header = self.header_row(book.grid(sheet))
            if header is not None:
                return book.grid(sheet), header
        return None


def matches(text: str, patterns: list[str]) -> bool:
    name = plain_name(text)
    return bool(name) and any(fnmatchcase(name, _glob(pattern)) for pattern in patterns)


def role_of(texts: list[str], roles: Roles) -> str | None:
    """The role of a row or column with these names. A name in full outranks one with a *."""
    for wild in (False, True):
        for role, patterns in roles.items():
            chosen = [pattern for pattern in patterns if ("*" in pattern) == wild]
            if any(matches(text, chosen) for text in texts):
                return role
    return None


def stem(text: str, patterns: list[str]) -> str | None:
    """What the * stands for in a name that matches: it pairs a product's row with its column."""
    for pattern in patterns:
        parts = map(re.escape, plain_name(pattern).split("*", 1))
        found = re.fullmatch("(.+)".join(parts), plain_name(text))
        if found:
            return found[found.re.groups]
    return None


def built_in_layouts() -> list[str]:
    return sorted(path.stem for path in BUILT_IN.glob("*.toml"))


def find_table(book: Book, source: str | Path | None) -> tuple[Layout, Grid, int]:
    """The layout that was named, or the built-in one that fits; its sheet; its header row."""
    for name in built_in_layouts() if source is None else [source]:
        layout = load_layout(name)
        place = layout.locate(book)
        if place:
            return layout, *place
    if source is None:
        raise InputError(
            f"{book.path} is in none of the built-in layouts ({', '.join(built_in_layouts())}). "
            "Describe its rows and columns in a layout file (see docs/calibration.md) and pass "
            "that with --layout."
        )
    roles = layout.accounts or layout.columns
    wanted = [*roles.get("household", roles.get("households", []))[:1], roles["investment"][0]]
    raise InputError(
        f"{book.path}: no row has the headings {' and '.join(wanted)}, which layout "
        f"{layout.name} expects. Correct the layout's names or its sheet, or choose another layout."
    )


def load_layout(source: str | Path) -> Layout:
    path = user_path(source)
    if not path.is_file() and not path.suffix:
        path = BUILT_IN / f"{find_name('layout', str(source), built_in_layouts())}.toml"
    where = path.stem if path.parent == BUILT_IN else str(source)
    valid = [*_TYPES, *_ROLES, "isic", "format"]
    keys = {find_name("key", key, valid, where): value for key, value in read_toml(path).items()}
    check_format(keys.pop("format", FORMAT), FORMAT, where)
    for key, value in keys.items():
        kind = _TYPES.get(key, dict)
        if type(value) is not kind:
            wanted = {str: "text", int: "a year", bool: "true or false", dict: f"a table, [{key}]"}
            raise InputError(f"{where}: {key} must be {wanted[kind]}.")
    keys |= {table: _roles(keys[table], table, where) for table in _ROLES if table in keys}
    keys["isic"] = {plain_name(code): str(d) for code, d in keys.get("isic", {}).items()}
    kind_name = keys.get("kind", "sam" if "accounts" in keys else "input_output")
    keys["kind"] = find_name("kind", kind_name, KINDS, where)
    for table, roles in _REQUIRED[keys["kind"]].items():
        for role in roles:
            if not keys.get(table, {}).get(role):
                raise InputError(f'{where}: under [{table}], add {role} = ["its heading"].')
    return Layout(name=where, **keys)


def _roles(given: dict[str, Any], table: str, where: str) -> Roles:
    roles = {}
    for key, value in given.items():
        role = find_name("key", key, _ROLES[table], f"{where}, [{table}]")
        roles[role] = value if isinstance(value, list) else [value]
        if not all(isinstance(name, str) for name in roles[role]):
            raise InputError(
                f"{where}: {table}.{role} must be a name in quotes, or a list of them."
            )
    return roles


def _glob(pattern: str) -> str:
    """Only * is special: brackets and question marks are common in headings."""
    return re.sub(r"([\[?])", r"[\1]", plain_name(pattern))
