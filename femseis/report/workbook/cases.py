"""The output cases of some analyses, and the tables that have a block of rows for each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from femseis.analysis import response as kinds
from femseis.analysis.measures import Measure
from femseis.analysis.response import Response, cached, has_range
from femseis.analysis.solution import Solution
from femseis.arrays import Ints
from femseis.messages import msg
from femseis.model.loading import CODE_CASES
from femseis.report.workbook.sheet import Column, picked, stacked
from femseis.report.workbook.style import Coded, Style
from femseis.workflow.result import responses_of, solution_of

SINGLE, PEAK, RANGE = ("",), ("Max",), ("Max", "Min")
_EITHER_SENSE = msg(
    "A case with Max alone is a peak in either sense. Values in a Max or Min row need not be concurrent."
)


@dataclass(frozen=True, eq=False)
class Case:
    """An output case under one code."""

    code: str
    name: str
    steps: tuple[str, ...]  # ETABS's step types
    solution: Solution
    response: Response

    @property
    def is_code_static(self) -> bool:
        return self.name in CODE_CASES and self.name.startswith("static")

    @property
    def rank(self) -> int:
        """Its turn for room. Envelopes say most in the fewest rows; then the cases that combinations are made of."""
        combination = self.solution.building.parts.combinations.get(self.name)
        if self.name == "seismic" or (combination and combination.kind == "envelope"):
            return 0
        return 3 if self.is_code_static else 2 if combination else 1


def cases_of(analyses: Coded) -> list[Case]:
    known: dict[int, Response] = {}
    return [
        Case(code, name, _steps(responses_of(one)[name]), solution_of(one), cached(responses_of(one)[name], known))
        for code, one in analyses
        for name in one.cases
    ]


def _steps(response: Response) -> tuple[str, ...]:
    """One value, a peak that holds in either sense, or a range."""
    if not has_range(response):
        return SINGLE
    if isinstance(response, kinds.Spectral | kinds.Srss):
        return PEAK
    if isinstance(response, kinds.Scaled):
        return _steps(response.response)
    if isinstance(response, kinds.Twisted | kinds.Accompanied):
        return PEAK if _steps(response.response) == PEAK else RANGE
    if isinstance(response, kinds.Sum | kinds.Envelope) and all(_steps(term) == PEAK for term in response.terms):
        return PEAK
    return RANGE


@dataclass(frozen=True)
class CaseTable:
    name: str
    note: str
    rows: int  # for each step of a case, at most
    block: Callable[[Case], list[Column]]  # no columns if the case has no place in this table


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

    return CaseTable(name, style.sentences(*notes, _EITHER_SENSE), rows, block)
