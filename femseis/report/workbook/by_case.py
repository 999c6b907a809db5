"""Every table of results by output case, within the rows that a workbook can be written quickly with."""

import math
from collections.abc import Iterator, Sequence

from femseis.report.workbook import forces
from femseis.report.workbook.cases import Case, cases_of, fitting, omissions
from femseis.report.workbook.motion import motion_tables
from femseis.report.workbook.readout import CaseTable
from femseis.report.workbook.sheet import Sheet
from femseis.report.workbook.style import Coded, Style
from femseis.workflow.result import solution_of

# Excel's files take about a second for each 12 000 rows.
STOREY_ROWS = 40_000  # of joint reactions and the tables by storey together
PART_ROWS = 90_000  # of the forces in walls and members together


def case_sheets(style: Style, analyses: Coded, *, limited: bool) -> Iterator[Sheet]:
    cases, first = cases_of(analyses), solution_of(analyses[0][1])
    storeys = [forces.joint_reactions(style, first), forces.storey_forces(style, first), *motion_tables(style, first)]
    # Where codes are compared, their static cases would nearly double the largest tables.
    for_parts = [case for case in cases if not (limited and case.code and case.is_code_static)]
    for tables, wanted, most_rows in (
        ([forces.base_reactions(style)], cases, math.inf),
        (storeys, cases, STOREY_ROWS),
        (list(forces.part_forces(style, first)), for_parts, PART_ROWS),
    ):
        kept = fitting(wanted, sum(table.rows for table in tables), most_rows if limited else math.inf)
        left_out = tuple(omissions(style, cases, kept))
        yield from (_sheet(style, table, kept, left_out) for table in tables)


def _sheet(style: Style, table: CaseTable, cases: Sequence[Case], left_out: tuple[str, ...]) -> Sheet:
    blocks = [(case.code, block) for case in cases if (block := table.block(case))]
    return Sheet(table.name, style.by_code(blocks), table.note, table.short_name, left_out)
