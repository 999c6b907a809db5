"""How the floors move in each case: drifts, displacements and stiffness."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import sparse

from femseis.analysis import measures
from femseis.analysis.case import DIRECTIONS, Direction
from femseis.analysis.solution import Solution
from femseis.analysis.tables import ByFloor
from femseis.messages import msg
from femseis.model.loading import CODE_CASES
from femseis.report.workbook.cases import SINGLE, Case, CaseTable, Component, Readout, case_columns, measured
from femseis.report.workbook.forces import coordinates
from femseis.report.workbook.sheet import Column, stacked, upside_down
from femseis.report.workbook.style import Style

_ELASTIC = msg("ELASTIC: not multiplied by the code's drift factor, so not to be held against its limit.")
_LATERAL = msg("For lateral cases along their own direction, without combinations.")
_DRIFTS = msg("The size of the drift ratio at the worst point, and at the centre of mass.")
_TWIST = msg(
    "The larger of the drift ratios at the two ends of the plan, and their mean, in the worse sense of the "
    "eccentricity; ETABS gives them as lengths."
)
_STIFFNESS = msg(
    "Shear over elastic drift at the centre of mass. A code's cases are without accidental eccentricity or "
    "scaling here, so their shears differ from those in Story Forces."
)
_STILL = 1e-6  # of the largest drift; a storey that moves less is held, and its ratio means nothing
_CENTRE = [Component("UX", "displacement", 0), Component("UY", "displacement", 1), Component("RZ", "rotation", 2)]


def motion_tables(style: Style, first: Solution) -> Iterator[CaseTable]:
    floors = first.masses.decks
    drifts = partial(_along, _in_play, partial(_drifts, style))
    yield CaseTable("Story Drifts", style.sentences(_ELASTIC, _DRIFTS), 2 * floors, drifts)
    twist = partial(_along, _pushed, partial(_twist, style))
    yield CaseTable("Story Max Over Avg Drifts", style.sentences(_ELASTIC, _TWIST, _LATERAL), floors, twist)
    notes = _ELASTIC, msg("A flexible floor has its mean motion.")
    yield measured(style, "Diaphragm Center of Mass Displacements", notes, _CENTRE, partial(_centres, style), floors)
    stiffness = partial(_along, _pushed, partial(_stiffness, style))
    yield CaseTable("Story Stiffness", style.sentences(_STIFFNESS, _LATERAL), floors, stiffness)


def _along(
    directions: Callable[[Case], list[Direction]], block: Callable[[Case, Direction], list[Column]], case: Case
) -> list[Column]:
    """A case's block of rows for each of its directions, one under another."""
    return stacked(upside_down(block(case, direction)) for direction in directions(case))


def _in_play(case: Case) -> list[Direction]:
    return [DIRECTIONS[axis] for axis in np.flatnonzero(case.solution.mesh.in_play[:2])]


def _pushed(case: Case) -> list[Direction]:
    """The directions along which a case that is no combination shears the building."""
    parts = case.solution.building.parts
    if case.name in CODE_CASES:
        return [direction for direction in DIRECTIONS if case.name.endswith(f"_{direction}")]
    if case.name in parts.spectrum_cases:
        force = np.abs(parts.spectrum_cases[case.name].direction)
    elif case.name in parts.load_cases:
        force = case.response.peak(case.solution.probes.total_reaction.measure)[:3]
    else:
        return []
    # Less than a newton is round-off, as under a pure torque.
    threshold = max(1e-3 * force.max(), 1.0 if case.name in parts.load_cases else 0.0)
    return [DIRECTIONS[axis] for axis in np.flatnonzero(force[:2] > threshold)]


def _labels(case: Case, direction: Direction, rows: int) -> list[Column]:
    step = "" if case.steps == SINGLE else "Max"
    return [*case_columns(case, step, rows), Column("Direction", [direction.upper()] * rows)]


def floor_columns(table: ByFloor) -> list[Column]:
    return [Column("Story", list(table.storey)), Column("Diaphragm", list(table.floor))]


def _drifts(style: Style, case: Case, direction: Direction) -> list[Column]:
    table = case.solution.case(case.name, case.response).drifts(direction)
    return [
        *floor_columns(table),
        *_labels(case, direction, len(table)),
        style.numbers("Drift", np.abs(table.worst)),
        Column("Label", list(table.worst_at)),
        style.numbers(style.say("At CM"), np.abs(table.centre)),
    ]


def _twist(style: Style, case: Case, direction: Direction) -> list[Column]:
    senses = [case.solution.case(case.name, one).maximum.drifts(direction) for one in case.response.variants()]
    ends = np.array([(table.low_end, table.high_end) for table in senses])
    larger, mean = np.abs(ends).max(axis=1), np.abs(ends.mean(axis=1))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(larger > _STILL * larger.max(), larger / mean, np.nan)
    worse = np.nan_to_num(ratio).argmax(axis=0), np.arange(len(senses[0]))
    return [
        *floor_columns(senses[0]),
        *_labels(case, direction, len(senses[0])),
        style.numbers("Max Drift", larger[worse]),
        style.numbers("Avg Drift", mean[worse]),
        style.numbers("Ratio", ratio[worse]),
    ]


def _stiffness(style: Style, case: Case, direction: Direction) -> list[Column]:
    table = case.solution.case(case.name, case.response).stiffness(direction)
    output_case, _, along = _labels(case, direction, len(table))
    return [
        Column("Story", list(table.storey)),
        output_case,
        along,
        style.numbers("Shear", table.shear, "force"),
        style.numbers("Drift", table.drift, "displacement"),
        style.numbers("Stiffness", table.stiffness, "stiffness"),
    ]


def _centres(style: Style, solution: Solution) -> Readout:
    masses, decks = solution.masses, np.arange(solution.masses.decks)
    moves = [masses.at(decks, masses.deck_centre, axis) @ masses.operator for axis in (0, 1)]
    operator = sparse.vstack([*moves, masses.operator[3 * decks + 2]], format="csr")
    by_deck = np.arange(3 * masses.decks).reshape(3, -1).T.ravel()
    return Readout(
        measures.displacements(solution.structure, operator[by_deck]),
        decks[::-1],
        floor_columns(solution.floors()),
        points=coordinates(style, np.column_stack([masses.deck_centre, solution.mesh.elevations[masses.deck_level]])),
    )
