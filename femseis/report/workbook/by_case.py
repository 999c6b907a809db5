"""Every table of results by output case, within the rows that a workbook can be written quickly with."""

import math
from collections.abc import Iterator, Sequence

from femseis.report.workbook import forces
from femseis.report.workbook.cases import Case, CaseTable, cases_of
from femseis.report.workbook.motion import motion_tables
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
        kept = _fitting(wanted, sum(table.rows for table in tables), most_rows if limited else math.inf)
        left_out = tuple(_omissions(style, cases, kept))
        yield from (_sheet(style, table, kept, left_out) for table in tables)


def _sheet(style: Style, table: CaseTable, cases: Sequence[Case], left_out: tuple[str, ...]) -> Sheet:
    blocks = [(case.code, block) for case in cases if (block := table.block(case))]
    return Sheet(table.name, style.by_code(blocks), table.note, left_out)


def _fitting(cases: Sequence[Case], rows_a_step: int, most_rows: float) -> list[Case]:
    """Whole cases by rank, each under every code before the next; at least one."""
    order = {name: n for n, name in enumerate(dict.fromkeys(case.name for case in cases))}
    kept: set[Case] = set()
    for case in sorted(cases, key=lambda case: (case.rank, order[case.name])):
        most_rows -= rows_a_step * len(case.steps)
        if kept and most_rows < 0:
            break
        kept.add(case)
    return [case for case in cases if case in kept]


def _omissions(style: Style, cases: Sequence[Case], kept: Sequence[Case]) -> Iterator[str]:
    """Sentences that name the cases left out: one for each code, or one for all if they lack the same."""
    missing: dict[str, list[str]] = {}
    for case in (case for case in cases if case not in kept):
        missing.setdefault(case.code, []).append(case.name)
    lists = {code: ", ".join(names) for code, names in missing.items()}
    if len(set(lists.values())) == 1 and set(lists) == {case.code for case in cases}:
        lists = {"": lists.popitem()[1]}
    for code, names in lists.items():
        lead = style.say("Cases left out to keep the workbook quick, which save_csv and to_pandas give")
        yield f"{lead} ({code}): {names}" if code else f"{lead}: {names}"
