"""CSV that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Sequence
from os import PathLike

from femseis.analysis.table import Table, columns_of
from femseis.errors import InputError
from femseis.io.files import write_text
from femseis.units import display_unit
from femseis.workflow.sweeping.store import is_store
from femseis.workflow.sweeping.task import Row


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


def write_table(table: Table, path: str | PathLike[str]) -> None:
    """One table, in the building's units."""
    headings, columns = [], []
    for spec, values in columns_of(table):
        quantity = spec.metadata["quantity"]
        label, size = display_unit(table.units, quantity)
        headings.append(headed(spec.metadata["heading"], label))
        columns.append(values if quantity == "text" else (values if size == 1 else values / size).tolist())
    write_text(path, csv_text(headings, zip(*columns, strict=True)))


def write_sweep(names: Sequence[str], rows: Iterable[Row], path: str | PathLike[str]) -> None:
    if isinstance(path, str | PathLike) and is_store(path):
        raise InputError(f"{path} is the store of a sweep, so it is left as it is. Give the CSV another name.")
    write_text(path, csv_text(names, ([row[name] for name in names] for row in rows)))
