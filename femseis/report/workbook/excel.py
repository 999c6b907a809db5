"""Sheets as an Excel file, laid out as ETABS exports them: the name, the headings, the units, and then the rows."""

import io
import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import xlsxwriter

from femseis.messages import msg
from femseis.report.language import Say
from femseis.report.naming import distinct
from femseis.report.workbook.sheet import Column, Sheet

_TOP = 3  # rows above the values
_LONGEST_NAME, _LONGEST_TEXT = 31, 32_767  # Excel's
_SHORT_NAMES = {"Diaphragm Center of Mass Displacements": "Diaphragm CM Displacements"}  # to fit a tab
_WIDEST, _WIDEST_CONTENTS, _NOTE_WIDTH = 70, 120, 110  # in characters
_LINE = 15  # points
_HEADING = {"bg_color": "#DDEBF7", "align": "center"}


def workbook(sheets: Sequence[Sheet], show: Say) -> bytes:
    """The .xlsx file. The first sheet is the contents, whose second column names the others."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        look = cache(lambda **properties: book.add_format(properties))
        tabs = distinct(map(_tab_name, sheets), _LONGEST_NAME)
        pages = [book.add_worksheet(tab) for tab in tabs]
        for page, sheet in zip(pages, sheets, strict=True):
            _write(page, sheet, look, show, _WIDEST_CONTENTS if sheet is sheets[0] else _WIDEST)
        targets = {sheet.name: tab for sheet, tab in zip(sheets, tabs, strict=True)}
        topics, items, _ = (column.values for column in sheets[0].columns)
        for row, (topic, item) in enumerate(zip(topics, items, strict=True), _TOP):
            if topic == show(msg("Table")):
                link = look(font_color="#0563C1", underline=1, valign="top")
                pages[0].write_url(row, 1, f"internal:'{targets[item]}'!A1", link, item)
    return file.getvalue()


def _tab_name(sheet: Sheet) -> str:
    return re.sub(r"[\[\]:*?/\\']", " ", _SHORT_NAMES.get(sheet.name, sheet.name)).strip()


def _write(page: Any, sheet: Sheet, look: Any, show: Say, widest: int) -> None:
    widths = []
    for n, column in enumerate(sheet.columns):
        if column.is_text:
            width = max(map(len, set(column.values))) + 2
            style = look(valign="top", text_wrap=True) if width > widest else look(valign="top", num_format="@")
            _write_texts(page, n, column.values)
        else:
            pattern, width = _number_format(column)
            style = look(num_format=pattern, valign="top", align="right")
            _write_numbers(page, n, column)
        widths.append(min(max(width, len(column.heading) + 3, len(column.unit) + 6, 9), widest))
        page.set_column(n, n, widths[-1], style)
        page.write_string(1, n, column.heading, look(bold=True, **_HEADING))
        page.write(2, n, column.unit, look(bottom=1, **_HEADING))
    _write_title(page, sheet, look, show, widths)
    page.freeze_panes(_TOP, 0)
    # On the row of units, so that sorting leaves it in place.
    page.autofilter(_TOP - 1, 0, _TOP - 1 + len(sheet), len(widths) - 1)
    # Storeys are often called "1", which Excel would flag in every row.
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_title(page: Any, sheet: Sheet, look: Any, show: Say, widths: Sequence[int]) -> None:
    """The name, and beside it what a reader must know of the table."""
    title = f"TABLE:  {sheet.name}"
    page.write_string(0, 0, title, look(bold=True, valign="top"))
    missing = show(msg("INCOMPLETE: the first sheet lists what is left out.")) if sheet.left_out else ""
    if note := f"{missing} {sheet.note}".strip():
        edges = np.cumsum([*widths, *[9] * 30])  # Excel's own columns follow the table's
        first = int(np.searchsorted(edges, len(title) + 2)) + 1
        last = max(int(np.searchsorted(edges, edges[first - 1] + _NOTE_WIDTH)), first + 1)
        style = look(italic=True, text_wrap=True, valign="top", font_color="#C00000" if missing else "#404040")
        page.merge_range(0, first, 0, last, "", style)
        page.write_string(0, first, _storable(note), style)
        page.set_row(0, _LINE * math.ceil(len(note) / _NOTE_WIDTH))


def _write_texts(page: Any, column: int, values: Sequence[str]) -> None:
    storable = {text: _storable(text) for text in set(values)}
    # XlsxWriter takes such a text for its own markup, unless it comes in pieces.
    markup = {text for text in storable if text.startswith("<r>") and text.endswith("</r>")}
    for row, text in enumerate(values, _TOP):
        if text in markup:
            page.write_rich_string(row, column, "<", "r", storable[text][2:])
        elif text:
            page.write_string(row, column, storable[text])


def _storable(text: str) -> str:
    text = text.encode("utf-8", "replace").decode()
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 6]} [...]"


def _write_numbers(page: Any, n: int, column: Column) -> None:
    """Write a column of numbers. NaN is left blank; infinity, as under a footing that tips, is shown."""
    finite, write = np.flatnonzero(np.isfinite(column.values)), page.write_number
    for row, value in zip((finite + _TOP).tolist(), column.values[finite].tolist(), strict=True):
        write(row, n, value)
    for row in np.flatnonzero(np.isinf(column.values)).tolist():
        page.write_string(row + _TOP, n, "∞" if column.values[row] > 0 else "-∞")


def _number_format(column: Column) -> tuple[str, int]:
    """The format and its width. Cells keep every digit."""
    largest = float(np.abs(column.values[np.isfinite(column.values)]).max(initial=0))
    digits = math.floor(math.log10(largest)) + 1 if largest > 1e-9 else 1
    if column.values.dtype.kind == "i":
        return "0", digits + 3
    if not column.unit and largest >= 10:  # rows may be of different quantities, as a shear beside a drift
        return "0.00###", digits + 8
    decimals = min(max(5 - digits, 2 if column.unit else 5), 6)
    return f"0.{'0' * decimals}", max(digits, 1) + decimals + 4
