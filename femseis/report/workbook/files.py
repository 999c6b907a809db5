"""A result's tables as a workbook, as CSV files and as data frames."""

import re
import unicodedata
from typing import Any

from femseis.analysis.table import data_frame
from femseis.report.exports.csv_text import csv_text, headed
from femseis.report.language import translator
from femseis.report.linear_results import Result
from femseis.report.naming import distinct
from femseis.report.workbook.book import sheets_of
from femseis.report.workbook.sheet import Sheet


def xlsx_bytes(result: Result, lang: str) -> bytes:
    from femseis.report.workbook.excel import workbook

    return workbook(sheets_of(result, lang, for_excel=True), translator(lang))


def csv_files(result: Result, lang: str) -> dict[str, bytes]:
    """The contents of each file by its name. No row is left out."""
    files = {}
    for sheet in sheets_of(result, lang, for_excel=False):
        rows = zip(*(column.listed() for column in sheet.columns), strict=True)
        files[f"{_slug(sheet.name)}.csv"] = csv_text(_headings(sheet), rows).encode("utf-8", "replace")
    return files


def data_frames(result: Result, lang: str) -> dict[str, Any]:
    """Each table by its name. No row is left out."""
    data_frame({})  # says at once if pandas is missing
    return {
        sheet.name: data_frame({name: c.values for name, c in zip(_headings(sheet), sheet.columns, strict=True)})
        for sheet in sheets_of(result, lang, for_excel=False)
    }


def _headings(sheet: Sheet) -> list[str]:
    return distinct(headed(column.heading, column.unit) for column in sheet.columns)


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "_".join(re.findall(r"[a-z0-9]+", plain.lower()))
