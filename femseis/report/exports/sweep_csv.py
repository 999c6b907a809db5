"""A sweep's table as CSV."""

from collections.abc import Iterable, Sequence
from os import PathLike

from femseis.errors import InputError
from femseis.io.files import write_text
from femseis.report.exports.csv_text import csv_text
from femseis.workflow.sweeping.store import is_store
from femseis.workflow.sweeping.task import Row


def write_sweep(names: Sequence[str], rows: Iterable[Row], path: str | PathLike[str]) -> None:
    if isinstance(path, str | PathLike) and is_store(path):
        raise InputError(f"{path} is the store of a sweep, so it is left as it is. Give the CSV another name.")
    write_text(path, csv_text(names, ([row[name] for name in names] for row in rows)))
