"""Symmetric input-output tables."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dynatax.arrays import ratio
from dynatax.errors import InputError, plain_name
from dynatax.files.grids import Book, Grid
from dynatax.importers.balancing import rounding_gap
from dynatax.importers.flows import EXPORTS, FINAL_USES, Flows, Log
from dynatax.importers.layouts import Layout, role_of, stem
from dynatax.importers.sheets import Sheet, add_once

_TOTALS = ["total*"]

# Given the industries' codes and their value added: compensation and production taxes.
SplitValueAdded = Callable[[list[str], np.ndarray], tuple[np.ndarray, np.ndarray]]


@dataclass
class _Parts:
    """Where a sheet keeps each thing. Products are keyed by what their names have in common."""

    sheet: Sheet
    product_columns: dict[str, int]
    product_rows: dict[str, int]
    imported_rows: dict[str, int]
    columns: dict[str, list[int]]
    rows: dict[str, list[int]]

    def by_user(self, rows: list[int], products: list[str]) -> np.ndarray:
        """Some rows, across the industries and then the final uses."""
        industries = self.sheet.block(rows, [self.product_columns[key] for key in products])
        final = [self.sheet.block(rows, self.columns.get(use, [])).sum(1) for use in FINAL_USES]
        return np.column_stack([industries, *final])

    def matrix(self, rows: dict[str, int], products: list[str]) -> np.ndarray:
        for key in products:
            if key not in rows or key not in self.product_columns:
                raise InputError(
                    f"{self.sheet.grid.where}: product {key} lacks a row or a column. The table "
                    "must be square, with the same products in its domestic and imported parts."
                )
        return self.by_user([rows[key] for key in products], products)

    def by_industry(self, role: str) -> np.ndarray:
        return self.sheet.block(self.rows.get(role, []), [*self.product_columns.values()]).sum(0)


def read_input_output(
    book: Book, grid: Grid, header: int, layout: Layout, split: SplitValueAdded | None, log: Log
) -> Flows:
    parts = _find_parts(grid, header, layout)
    products = list(parts.product_columns | parts.product_rows)
    uses = parts.matrix(parts.product_rows, products)
    codes = [parts.sheet.headings[column] for column in parts.product_columns.values()]
    imported = _imported_uses(book, parts, uses, layout, log)
    re_exports = imported[:, EXPORTS].copy()
    imported[:, EXPORTS] = 0
    # Tables of total flows show imports as a negative final use, or as a positive supply.
    listed = parts.sheet.block(
        [parts.product_rows[key] for key in products], parts.columns.get("imports", [])
    ).sum(1)
    compensation, surplus, production_taxes = _value_added(parts, codes, layout, split)
    flows = Flows(
        codes=codes,
        labels=[parts.sheet.label(parts.product_rows[key], key) for key in products],
        uses=uses + imported,
        product_taxes=parts.by_user(parts.rows.get("product_taxes", []), products).sum(0),
        output=parts.by_industry("output"),
        compensation=compensation,
        surplus=surplus,
        production_taxes=production_taxes,
        imports=imported.sum(1) + listed * np.sign(listed.sum()) + parts.by_industry("imports"),
        tariffs=parts.by_industry("tariffs"),
        re_exports=re_exports,
        rounding=rounding_gap(uses),
    )
    if "output" not in parts.rows:
        flows.output = flows.costs
        log.notes.append("The table has no output row, so output is the sum of each column.")
    return flows


def _find_parts(grid: Grid, header: int, layout: Layout, body_only: bool = False) -> _Parts:
    sheet = Sheet(grid, header, _first_column(grid, header, layout))
    parts = _Parts(sheet, {}, {}, {}, {}, {})
    _sort_columns(parts, layout)
    unexplained = _sort_rows(parts, layout)
    if not parts.product_rows:
        raise InputError(
            f"{grid.where}: no row has a product's name to the left of its figures. Put the names "
            f"there, or correct [products] in layout {layout.name}."
        )
    for row in unexplained:
        raise _unexplained(sheet.row_place(row), "row", " ".join(sheet.names[row]), layout)
    for key, column in parts.product_columns.items():
        if key not in parts.product_rows:
            raise _unexplained(sheet.column_place(column), "column", sheet.headings[column], layout)
    if not body_only:
        _check_found(parts, layout)
    return parts


def _first_column(grid: Grid, header: int, layout: Layout) -> int:
    """The first column of figures: it is headed by a product that has a row further down."""
    below = grid.rows[header + 1 :]
    for column in range(1, grid.width):
        key = stem(grid.text(header, column), layout.products.get("columns", ["*"]))
        names = (grid.text(header + 1 + r, c) for r in range(len(below)) for c in range(column))
        is_filled = any(grid.holds_number(header + 1 + r, column) for r in range(len(below)))
        if key and "columns" in layout.products and is_filled:
            return column
        if (
            key
            and is_filled
            and any(stem(n, layout.products.get("rows", ["*"])) == key for n in names)
        ):
            return column
    raise InputError(
        f"{grid.where}, row {header + 1}: no heading names a product that also has a row. Check "
        f"[products] in layout {layout.name}, and that the rows' names are left of the figures."
    )


def _sort_columns(parts: _Parts, layout: Layout) -> None:
    sheet = parts.sheet
    seen: dict[str, int] = {}
    for column, heading in sheet.headings.items():
        role = role_of([heading], layout.columns) or role_of([heading], {"ignore": _TOTALS})
        key = stem(heading, layout.products.get("columns", ["*"]))
        if role == "ignore":
            continue
        if role:
            add_once(seen, plain_name(heading), column, sheet.column_place(column))
            parts.columns.setdefault(role, []).append(column)
        elif key:
            add_once(parts.product_columns, key, column, sheet.column_place(column))
        elif sheet.has_numbers(list(sheet.names), [column]):
            raise _unexplained(sheet.column_place(column), "column", heading, layout)


def _sort_rows(parts: _Parts, layout: Layout) -> list[int]:
    """Returns the rows of figures that are nothing the layout knows."""
    sheet = parts.sheet
    unexplained = []
    seen: dict[str, int] = {}
    kinds = (
        (parts.imported_rows, layout.products.get("imported_rows", [])),
        (parts.product_rows, layout.products.get("rows", ["*"])),
    )
    for row, names in sheet.names.items():
        role = role_of(names, layout.rows)
        found = [
            (rows, key)
            for rows, patterns in kinds
            for name in names
            if (key := stem(name, patterns)) in parts.product_columns
        ]
        if role and role != "ignore":
            add_once(seen, plain_name(" ".join(names)), row, sheet.row_place(row))
            parts.rows.setdefault(role, []).append(row)
        elif found and not role:
            add_once(found[0][0], str(found[0][1]), row, sheet.row_place(row))
        elif not (role or role_of(names, {"ignore": _TOTALS})) and sheet.has_numbers(
            [row], list(sheet.headings)
        ):
            unexplained.append(row)
    return unexplained


def _unexplained(place: str, line: str, name: str, layout: Layout) -> InputError:
    return InputError(
        f"{place}: the {line} {name[:60]!r} is neither a product with both a row and a column, nor "
        f"named in layout {layout.name}. Correct it, or name it under [{line}s] in a layout file "
        "(as ignore, if it is a total)."
    )


def _check_found(parts: _Parts, layout: Layout) -> None:
    for line, named, found in (
        ("column", layout.columns, parts.columns),
        ("row", layout.rows, parts.rows),
    ):
        for role in named:
            if named[role] and role != "ignore" and role not in found:
                raise InputError(
                    f"{parts.sheet.grid.where}: there is no {line} {named[role][0]!r}, which "
                    f"layout {layout.name} reads as {role}. Restore it, or correct the layout."
                )


def _imported_uses(
    book: Book, parts: _Parts, domestic: np.ndarray, layout: Layout, log: Log
) -> np.ndarray:
    """Imports by product and user; zeros if the table's uses include them already."""
    products = list(parts.product_columns)
    sheets = {plain_name(sheet): sheet for sheet in book.sheets}
    if layout.imports_sheet and (
        plain_name(layout.imports_sheet) in sheets or "imported_inputs" not in parts.rows
    ):
        imported = _imports_sheet(book, parts, layout, products)
    elif layout.products.get("imported_rows"):
        imported = parts.matrix(parts.imported_rows, products)
    elif "imported_inputs" in parts.rows:
        imported = _spread(parts.by_user(parts.rows["imported_inputs"], products).sum(0), domestic)
        log.adjustments.append(
            "The file has no matrix of imports by product, so each user's imports are spread over "
            "products as its home-made purchases are. Give the whole workbook if it has one."
        )
    else:
        return np.zeros_like(domestic)
    if "taxes_abroad" in parts.rows:
        imported += _spread(parts.by_user(parts.rows["taxes_abroad"], products).sum(0), imported)
        log.notes.append("Taxes paid abroad on imported products count as part of their cost.")
    return imported


def _imports_sheet(book: Book, parts: _Parts, layout: Layout, products: list[str]) -> np.ndarray:
    grid = book.grid(layout.imports_sheet)
    header = layout.header_row(grid)
    if header is None or grid is parts.sheet.grid:
        raise InputError(
            f"{book.path}: the imports must be on a sheet {layout.imports_sheet!r} with the same "
            "headings as the table. Give the whole workbook, or correct the layout."
        )
    imports = _find_parts(grid, header, layout, body_only=True)
    return imports.matrix(imports.product_rows, products)


def _spread(by_user: np.ndarray, pattern: np.ndarray) -> np.ndarray:
    """Share out each user's total like its column, or like all columns if its own is empty."""
    weights = np.abs(pattern)
    weights = np.where(weights.any(0), weights, weights.sum(1, keepdims=True))
    return by_user * ratio(weights, weights.sum(0))


def _value_added(
    parts: _Parts, codes: list[str], layout: Layout, split: SplitValueAdded | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Compensation, surplus and production taxes."""
    compensation, surplus, taxes = map(
        parts.by_industry, ("compensation", "surplus", "production_taxes")
    )
    if "surplus" in parts.rows:
        total = compensation + surplus + taxes
    elif "value_added" in parts.rows:
        total = parts.by_industry("value_added")
    else:
        raise InputError(f"Layout {layout.name}: under [rows], name surplus or value_added.")
    if split:
        compensation, taxes = split(codes, total)
    elif "compensation" not in parts.rows:
        beside = f", or put {layout.value_added_file} beside it" if layout.value_added_file else ""
        raise InputError(
            f"{parts.sheet.grid.where} does not split value added into wages and surplus. Give a "
            f"file that does with --value-added{beside}."
        )
    return compensation, total - compensation - taxes, taxes
