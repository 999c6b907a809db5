"""One table as CSV, in the building's units."""

from os import PathLike

from femseis.analysis.table import Table, columns_of
from femseis.io.files import write_text
from femseis.report.exports.csv_text import csv_text, headed
from femseis.units import display_unit


def write_table(table: Table, path: str | PathLike[str]) -> None:
    headings, columns = [], []
    for spec, values in columns_of(table):
        quantity = spec.metadata["quantity"]
        label, size = display_unit(table.units, quantity)
        headings.append(headed(spec.metadata["heading"], label))
        columns.append(values if quantity == "text" else (values if size == 1 else values / size).tolist())
    write_text(path, csv_text(headings, zip(*columns, strict=True)))
