"""Tables with a block of rows for each output case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from femseis.analysis.measures import Measure
from femseis.analysis.solution import Solution
from femseis.arrays import Ints
from femseis.messages import msg
from femseis.report.workbook.cases import Case
from femseis.report.workbook.sheet import Column, picked, stacked
from femseis.report.workbook.style import Style

EITHER_SENSE = msg(
    "A case with Max alone is a peak in either sense. Values in a Max or Min row need not be concurrent."
)


@dataclass(frozen=True)
class CaseTable:
    name: str
    note: str
    rows: int  # for each step of a case, at most
    block: Callable[[Case], list[Column]]  # no columns if the case has no place in this table
    short_name: str = ""


@dataclass(frozen=True)
class Component:
    heading: str
    quantity: str
    index: int  # among the measure's values at one place
    sign: int = 1


@dataclass(frozen=True)
class Readout:
    """A measure with the same components at each of some places, and the columns that say which place."""

    measure: Measure
    order: Ints  # of the places in the table
    names: Sequence[Column] = ()  # before the case
    stations: Sequence[Column] = ()  # between it and the values
    points: Sequence[Column] = ()  # after them


def case_columns(case: Case, step: str, rows: int) -> list[Column]:
    return [Column("Output Case", [case.name] * rows), Column("Step Type", [step] * rows)]


def measured(
    style: Style,
    name: str,
    notes: Sequence[str],
    components: Sequence[Component],
    read: Callable[[Solution], Readout],
    rows: int,
    short_name: str = "",
) -> CaseTable:
    """The table of a readout's components: a row for each place, in each step of each case."""

    @cache
    def ordered(solution: Solution) -> tuple[Readout, list[list[Column]]]:
        readout = read(solution)
        return readout, [
            picked(columns, readout.order) for columns in (readout.names, readout.stations, readout.points)
        ]

    def block(case: Case) -> list[Column]:
        readout, (names, stations, points) = ordered(case.solution)
        # (least and greatest, places, components)
        ends = np.reshape(case.response.bounds(readout.measure), (2, -1, len(components)))[:, readout.order]
        ends = ends[..., [part.index for part in components]] * [part.sign for part in components]
        return stacked(
            [
                *names,
                *case_columns(case, step, len(values)),
                *stations,
                *(style.numbers(c.heading, x, c.quantity) for c, x in zip(components, values.T, strict=True)),
                *points,
            ]
            for step, values in zip(case.steps, (ends.max(axis=0), ends.min(axis=0)), strict=False)
        )

    return CaseTable(name, style.sentences(*notes, EITHER_SENSE), rows, block, short_name)
