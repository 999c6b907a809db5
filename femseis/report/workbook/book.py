"""All the sheets of a result, in order."""

from dataclasses import replace

from femseis.report.linear_results import Result
from femseis.report.naming import distinct
from femseis.report.subject import Subject
from femseis.report.workbook import contents
from femseis.report.workbook.by_case import case_sheets
from femseis.report.workbook.checks import code_sheets
from femseis.report.workbook.design import design_sheets
from femseis.report.workbook.modal import modal_sheets
from femseis.report.workbook.model import model_sheets
from femseis.report.workbook.pushover import pushover_sheets
from femseis.report.workbook.sheet import Sheet, picked
from femseis.report.workbook.style import Coded, Style
from femseis.workflow.design_result import Design
from femseis.workflow.pushover_result import Pushover
from femseis.workflow.result import solution_of

EXCEL_ROWS = 2**20 - 3  # under the headings


def sheets_of(result: Result, lang: str, *, for_excel: bool) -> list[Sheet]:
    """A result's sheets, the contents first. A table with no rows has none, and only Excel's leave anything out."""
    subject = Subject.of(result)
    titles = distinct(one.code.title if one.code else "-" for one in subject.analyses)
    if len(titles) == 1:
        titles = [""]  # no column is needed to tell codes apart
    analyses: Coded = list(zip(titles, subject.analyses, strict=True))
    building = result.building if isinstance(result, Design | Pushover) else solution_of(analyses[0][1]).building
    style = Style(lang, building.units)
    sheets: list[Sheet] = []
    lines: list[contents.Line] = []
    if subject.pushover:
        sheets, lines = pushover_sheets(style, subject.pushover)
    if design := subject.design:
        sheets += design_sheets(style, design)
        lines += contents.design_lines(style, design)
    if analyses:
        sheets += code_sheets(style, analyses)
        lines += contents.analysis_lines(style, analyses)
    sheets += model_sheets(style, building)
    if analyses:
        sheets += [*modal_sheets(style, analyses), *case_sheets(style, analyses, limited=for_excel)]
    if for_excel:
        sheets = [_clipped(style, sheet) for sheet in sheets]
    return [contents.contents(style, building.name, lines, sheets), *filter(len, sheets)]


def _clipped(style: Style, sheet: Sheet) -> Sheet:
    if len(sheet) <= EXCEL_ROWS:
        return sheet
    lost = len(sheet) - EXCEL_ROWS
    text = style.say("Excel has no room for the last {count} rows, which save_csv and to_pandas give.", count=lost)
    return replace(sheet, columns=picked(sheet.columns, range(EXCEL_ROWS)), left_out=(*sheet.left_out, text))
