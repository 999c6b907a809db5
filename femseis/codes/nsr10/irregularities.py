"""NSR-10's irregularities (Tables A.3-6 and A.3-7) and redundancy (A.3.3.8)."""

from functools import partial

import numpy as np

from femseis.codes import irregularity as measure
from femseis.codes.irregularity import Outcomes, Reading, Readings
from femseis.codes.outcome import Strengths
from femseis.messages import msg
from femseis.rules.check import Irregularity

NO_REDUNDANCY = msg("Lack of redundancy")


def find(outcomes: Outcomes, strengths: Strengths) -> list[Irregularity]:
    first = outcomes[0]
    plan, height = partial(measure.judge, symbol="phi_p"), partial(measure.judge, symbol="phi_a")
    return [
        plan(measure.TORSION, "1aP", factor=0.9, readings=measure.static_torsion(outcomes, 1.2)),
        plan(measure.EXTREME_TORSION, "1bP", factor=0.8, readings=measure.static_torsion(outcomes, 1.4)),
        plan(measure.RE_ENTRANT, "2P", factor=0.9, readings=measure.plan(first, "notch", 0.15)),
        plan(measure.DIAPHRAGM, "3P", factor=0.9, readings=measure.voids_or_stiffness(first, 0.50)),
        plan(measure.OFFSET_OUT_OF_PLANE, "4P", factor=0.8, readings=measure.offsets(first, out_of_plane=True)),
        plan(measure.NON_PARALLEL, "5P", factor=0.9, readings=measure.non_parallel(outcomes, measure.LEAST_SKEW, 0)),
        height(measure.SOFT_STOREY, "1aA", factor=0.9, readings=measure.soft_storey(outcomes, 0.70, 0.80)),
        height(measure.EXTREME_SOFT_STOREY, "1bA", factor=0.8, readings=measure.soft_storey(outcomes, 0.60, 0.70)),
        height(measure.MASS, "2A", factor=0.9, readings=measure.mass(first, 1.5, heavy_roof=True)),
        height(measure.VERTICAL_GEOMETRY, "3A", factor=0.9, readings=measure.vertical_geometry(outcomes, 1.3)),
        height(measure.OFFSET_IN_PLANE, "4A", factor=0.8, readings=measure.offsets(first, out_of_plane=False)),
        height(measure.WEAK_STOREY, "5aA", factor=0.9, readings=measure.weak_storey(outcomes, strengths, 0.80)),
        height(measure.EXTREME_WEAK_STOREY, "5bA", factor=0.8, readings=measure.weak_storey(outcomes, strengths, 0.65)),
    ]


def redundancy(outcomes: Outcomes, *, regular_plan: bool) -> Irregularity:
    """Lack of redundancy, by the rule of two bays on each side. The other way to phi_r = 1 needs strengths."""
    irregular = Reading(0, 2, [msg("the plan is irregular")], is_minimum=True)
    readings = _perimeter_bays(outcomes) if regular_plan else [irregular]
    return measure.judge(NO_REDUNDANCY, "A.3.3.8", "phi_r", 0.75, readings)


def _perimeter_bays(outcomes: Outcomes) -> Readings:
    """The bays on the side with fewer, in each storey that takes over 35 % of the base shear."""
    yield from measure.unseen_plan(outcomes[0])
    for outcome in outcomes:
        lines, shears = outcome.facts.uprights.lines(outcome.facts.axis), outcome.sway.stiffness.shear
        for storey in np.flatnonzero(shears[outcome.ground :] > 0.35 * shears[outcome.ground]).tolist():
            rows = np.flatnonzero(lines.storey == outcome.ground + 1 + storey)
            across = lines.across[rows]
            near = 0.05 * np.ptp(across) + 1e-6
            sides = (across <= across.min() + near, across >= across.max() - near)
            bays = min(lines.bays[rows[side]].sum() for side in sides)
            yield Reading(bays, 2, [outcome.storey_name(storey), outcome.facts.label], is_minimum=True, measure="bays")
