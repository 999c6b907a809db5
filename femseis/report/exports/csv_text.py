"""CSV that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable


def csv_text(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """The text of a CSV file. NaN is left blank, and text that would pass for a formula gets a leading apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, headings))
    writer.writerows(map(_cell, row) for row in rows)
    return f"\ufeff{text.getvalue()}"  # without the mark, Excel misreads accents


def headed(heading: str, unit: str) -> str:
    return f"{heading} [{unit}]" if unit else heading


def _cell(value: object) -> object:
    if isinstance(value, str) and (value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))):
        return f"'{value}"  # or a spreadsheet would run it as a formula
    return None if value != value else value
