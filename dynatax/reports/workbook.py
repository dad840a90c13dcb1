"""results.xlsx: numbers as numbers, and text that is never a formula."""

import io
import math
from collections.abc import Mapping, Sequence
from datetime import datetime

import pandas as pd
import xlsxwriter

from dynatax.results.names import words

_WHOLE = ("year", "birth_year", "age")


def workbook(title: str, findings: Sequence[str], tables: Mapping[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that a run repeats to the byte
        heading = book.add_format({"bold": True, "bottom": 1})
        whole, decimal = (book.add_format({"num_format": f}) for f in ("0", "#,##0.000"))
        sheet = book.add_worksheet("briefing")
        sheet.set_column(0, 0, 110, book.add_format({"text_wrap": True, "valign": "top"}))
        sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
        for row, text in enumerate(findings, 2):
            sheet.write_string(row, 0, text)
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_header(f"&L{words(name)}")
            for column, (label, series) in enumerate(table.items()):
                sheet.write_string(0, column, label, heading)
                is_number, cells = series.dtype.kind in "fiu", series.tolist()
                width = 16 if is_number else min(60, max(map(len, map(str, {*cells, label}))) + 2)
                style = whole if label in _WHOLE else decimal if is_number else None
                sheet.set_column(column, column, max(width, len(label) + 2), style)
                for row, cell in enumerate(cells, 1):
                    if not is_number:
                        sheet.write_string(row, column, str(cell))
                    elif math.isfinite(cell):
                        sheet.write_number(row, column, cell)
    return buffer.getvalue()
