"""Make a use table square, industry by industry, on fixed shares of each product's market."""

from collections.abc import Iterator, Sequence

import numpy as np

from dynatax.arrays import ratio
from dynatax.errors import InputError
from dynatax.files.grids import Book, Grid
from dynatax.importers.balancing import gras
from dynatax.importers.finding import header_rows, sheets_for
from dynatax.importers.flows import EXPORTS, Log
from dynatax.importers.layouts import Layout, code_key, matches, role_of
from dynatax.importers.parts import Parts


def made_square(
    parts: Parts, imports: np.ndarray, books: Sequence[Book], layout: Layout, year: int, log: Log
) -> tuple[np.ndarray, np.ndarray]:
    """Uses and imports of each industry's output. This is model D of Eurostat's manual."""
    industries, products = list(parts.product_columns), parts.products
    uses = parts.by_user([parts.product_rows[key] for key in products], industries)
    make, listed = _read_supply(books, layout, year, industries, products)
    imports = imports + listed
    # The two tables may be of different releases, so the use table's totals hold.
    output = parts.by_industry("output") if "output" in parts.rows else make.sum(1)
    make = gras(make, output, np.maximum(uses.sum(1) - imports, 0))
    shares = ratio(make, make.sum(0))
    unmade = np.array([matches(key, layout.unmade) for key in products]) | (make.sum(0) <= 0)
    traded = shares[:, ~unmade] @ (abs(imports) + abs(uses[:, EXPORTS]))[~unmade]
    shares[:, unmade] = ratio(traded, traded.sum())[:, None]
    log.notes.append(
        "The use table was made square, industry by industry, with each industry keeping its "
        "share of each product's market. Products that no industry makes are spread as trade is."
    )
    return shares @ uses, shares @ imports


def _read_supply(
    books: Sequence[Book], layout: Layout, year: int, industries: list[str], products: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    """Output by industry and product, and any imports beside it."""
    is_make = layout.supply == "industries_in_rows"
    down, across = (industries, products) if is_make else (products, industries)
    for grid, header, columns in _candidates(books, layout, year, across):
        rows: dict[str, int] = {}
        for row in range(header + 1, len(grid.rows)):
            for column in range(min(columns[key] for key in across if key in columns)):
                rows.setdefault(code_key(grid.text(row, column)), row)
        if all(key in rows for key in down):
            figures = [columns.get(key) for key in across]
            figures += [
                c
                for c in range(grid.width)
                if role_of([grid.text(header, c)], layout.columns) == "imports"
            ]
            cells = np.array(
                [
                    [0.0 if c is None else grid.number(rows[key], c, 0.0) for c in figures]
                    for key in down
                ]
            )
            made = cells[:, : len(across)]
            return (
                (made, np.zeros(len(products)))
                if is_make
                else (made.T, cells[:, len(across) :].sum(1))
            )
    raise InputError(
        f"{books[0].path} is a use table, and no make or supply table with the same codes was "
        "found. Give that file too."
    )


def _candidates(
    books: Sequence[Book], layout: Layout, year: int, keys: list[str]
) -> Iterator[tuple[Grid, int, dict[str, int]]]:
    """Rows that head nearly all of these keys, and no final uses."""
    for book in books:
        for grid in map(book.grid, sheets_for(book, year)):
            of_uses = set(header_rows(layout, grid))
            for row in (r for r, words in enumerate(grid.words) if words and r not in of_uses):
                columns = {code_key(grid.text(row, c)): c for c in reversed(range(grid.width))}
                if len(columns.keys() & keys) > 0.9 * len(keys):
                    yield grid, row, columns
